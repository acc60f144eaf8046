/* What the tests of GLX share: a display, a record of its errors, and windows. */

#include "../check.h"

#include <GL/glx.h>

/* GLX's errors, from its error base. */
enum {
    BAD_CONTEXT,
    BAD_CONTEXT_STATE,
    BAD_DRAWABLE,
    BAD_PIXMAP,
    BAD_CURRENT_WINDOW = 5,
    BAD_FBCONFIG = 9,
    BAD_PBUFFER,
    BAD_CURRENT_DRAWABLE,
    BAD_WINDOW,
    BAD_PROFILE
};

static Display *display;
static int error_base, x_error;

static int record_error(Display *unused, XErrorEvent *event) {
    (void)unused;
    CHECK_EQUAL(x_error, Success);
    x_error = event->error_code;
    return 0;
}

static inline int take_x_error(void) {
    XSync(display, False);
    int code = x_error;
    x_error = Success;
    return code;
}

#define CHECK_X_ERROR(code) CHECK_EQUAL(take_x_error(), code)
#define CHECK_GLX_ERROR(code) CHECK_EQUAL(take_x_error() - error_base, code)

static inline GLXFBConfig choose(int is_double, int name, int value) {
    int count = 0, wishes[] = {GLX_DOUBLEBUFFER, is_double, name, value, None};
    GLXFBConfig *configs = glXChooseFBConfig(display, DefaultScreen(display), wishes, &count);
    GLXFBConfig best = count ? configs[0] : NULL;
    if (configs) XFree(configs);
    return best;
}

static inline GLXContext new_context(GLXFBConfig config, GLXContext share) {
    return glXCreateNewContext(display, config, GLX_RGBA_TYPE, share, True);
}

static inline GLXPbuffer new_pbuffer(GLXFBConfig config, int width, int height) {
    return glXCreatePbuffer(display, config, (int[]){GLX_PBUFFER_WIDTH, width, GLX_PBUFFER_HEIGHT, height, None});
}

/* It is on top, and black. */
static inline Window new_window(GLXFBConfig config, int side) {
    XVisualInfo *visual = glXGetVisualFromFBConfig(display, config);
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, side, side, 0, visual->depth, InputOutput, visual->visual,
                                  CWColormap | CWBorderPixel | CWBackPixel, &attributes);
    XMapRaised(display, window);
    XFree(visual);
    return window;
}

static void (*case_on_display)(void);

/* Closing the display frees what the case has left on the server. */
static inline void run_on_display(void) {
    if (!(display = XOpenDisplay(NULL))) exit(2);
    XSetErrorHandler(record_error);
    CHECK(glXQueryExtension(display, &error_base, NULL));
    case_on_display();
    CHECK_ERROR(GL_NO_ERROR);
    CHECK_X_ERROR(Success);
    XCloseDisplay(display);
    CHECK(!glXGetCurrentContext());
}

#define RUN_ON_DISPLAY(body) (case_on_display = body, run_case(#body, run_on_display))
