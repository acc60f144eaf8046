/* unload LIBRARY ENDING: loads the library at run time, sets its worker threads going, and ends in one of four ways. */

#include <GL/osmesa.h>
#include <stdio.h>
#include <string.h>

#include "thread.h"

#ifdef _WIN32
#define dlopen(name, flags) LoadLibraryA(name)
#define dlsym(library, name) (void *)GetProcAddress(library, name)
#define dlclose(library) !FreeLibrary(library)
#else
#include <dlfcn.h>
#endif

#define CALL(function) ((__typeof__(&function))dlsym(library, #function))

enum { LARGE = 512 };

static void *library;
static int step;

static OSMesaContext open_context(void) {
    static GLubyte memory[2][LARGE][LARGE][4];
    static int count;
    OSMesaContext context = CALL(OSMesaCreateContext)(OSMESA_RGBA, NULL);
    if (!CALL(OSMesaMakeCurrent)(context, memory[count++ % 2], GL_UNSIGNED_BYTE, LARGE, LARGE)) abort();
    return context;
}

static void draw(void) {
    for (int layer = 0; layer < 16; layer++) CALL(glRectf)(-1, -1, 1, 1);
}

static void draw_and_check(void) {
    GLubyte red = 0;
    CALL(glClear)(GL_COLOR_BUFFER_BIT);
    draw();
    CALL(glReadPixels)(9, 9, 1, 1, GL_RED, GL_UNSIGNED_BYTE, &red);
    if (red != 255) abort();
}

/* The thread ends after the library has been unloaded. */
static void hold_a_context(void *unused) {
    (void)unused;
    open_context();
    draw();
    take_step(&step);
    await_step(&step, 2);
}

static void draw_for_ever(void *unused) {
    (void)unused;
    for (open_context();; take_step(&step)) draw_and_check();
}

static void say_done(void) { puts("done"); }

int main(int count, char **arguments) {
    static Thread thread;
    if (count != 3) return 2;
    const char *ending = arguments[2];
    atexit(say_done);
    for (int round = 0; round < (strcmp(ending, "unload") ? 1 : 4); round++) {
        if (!(library = dlopen(arguments[1], RTLD_NOW))) return 3;
        OSMesaContext context = open_context();
        draw_and_check();
        draw();
        step = 0;
        if (!strcmp(ending, "unload")) {
            start_thread(&thread, hold_a_context, NULL);
            await_step(&step, 1);
            if (round % 2) CALL(OSMesaDestroyContext)(context);
            if (dlclose(library)) return 4;
            take_step(&step);
            join_thread(&thread);
        } else if (!strcmp(ending, "exit-while-drawing")) {
            start_thread(&thread, draw_for_ever, NULL);
            await_step(&step, 2);
        } else if (!strcmp(ending, "draw-at-exit")) {
            atexit(draw_and_check);
        }
    }
    return 0;
}
