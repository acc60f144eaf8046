/* Preloaded into a program, this makes its clocks count frames, so that it draws the same on any renderer. At the frame
 * STOP_AT_FRAME it names the renderer and waits for the end of its input, so that a screenshot can be taken. */

#define _GNU_SOURCE
#include <GL/glx.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#define NEXT(function) ((__typeof__(&function))dlsym(RTLD_NEXT, #function))

enum { START = 1000000000, FRAME_MILLISECONDS = 20 };

static int frame;

/* Each look at the clock takes a moment, for programs that draw only once time has passed. */
unsigned SDL_GetTicks(void) {
    static int looks;
    return frame * FRAME_MILLISECONDS + looks++;
}

int gettimeofday(struct timeval *restrict now, void *restrict zone) {
    (void)zone;
    const int milliseconds = frame * FRAME_MILLISECONDS;
    *now = (struct timeval){START + milliseconds / 1000, milliseconds % 1000 * 1000};
    return 0;
}

time_t time(time_t *now) { return now ? *now = START : START; }

static void count_frame(void) {
    if (++frame < atoi(getenv("STOP_AT_FRAME"))) return;
    NEXT(glFinish)();
    NEXT(XSync)(NEXT(glXGetCurrentDisplay)(), False);
    printf("stopped on %s\n", NEXT(glGetString)(GL_RENDERER));
    fflush(stdout);
    while (getchar() != EOF) continue;
    _exit(0);
}

void glXSwapBuffers(Display *display, GLXDrawable drawable) {
    NEXT(glXSwapBuffers)(display, drawable);
    count_frame();
}

/* SDL finds glXSwapBuffers in the library itself, past this file. */
void SDL_GL_SwapWindow(void *window) {
    NEXT(SDL_GL_SwapWindow)(window);
    count_frame();
}
