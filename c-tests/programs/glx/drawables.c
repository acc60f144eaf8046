/* GLX: windows, pixmaps, pbuffers and fonts. */

#include "x.h"

/* Large enough to go through shared memory. */
enum { LARGE = 200, OFFSET = 300 };

/* A pixel as X has it, with y from the top, and each component rounded to 0 or 255. */
static int shown(Drawable drawable, int x, int y) {
    const Visual *visual = DefaultVisual(display, 0);
    const unsigned long masks[] = {visual->red_mask, visual->green_mask, visual->blue_mask};
    XImage *image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    int rgb = 0;
    for (int at = 0; at < 3; at++) rgb = rgb << 8 | ((XGetPixel(image, 0, 0) & masks[at]) > masks[at] / 2 ? 255 : 0);
    XDestroyImage(image);
    return rgb;
}

static void fill_with_x_in_blue(Drawable drawable) {
    GC gc =
        XCreateGC(display, drawable, GCForeground, &(XGCValues){.foreground = DefaultVisual(display, 0)->blue_mask});
    XFillRectangle(display, drawable, gc, 0, 0, LARGE, LARGE);
    XFreeGC(display, gc);
}

static unsigned query(GLXDrawable drawable, int name) {
    unsigned value = 12345;
    glXQueryDrawable(display, drawable, name, &value);
    return value;
}

/* The context goes when the display is closed. */
static void draw_on(GLXFBConfig config, GLXDrawable draw, GLXDrawable read) {
    GLXContext context = new_context(config, NULL);
    CHECK(glXMakeContextCurrent(display, draw, read, context));
    glXDestroyContext(display, context);
}

static void lower_half(int rgb) {
    color(rgb);
    glRectf(-1, -1, 1, 0);
}

static void a_window_shows_its_back_buffer_at_a_swap(void) {
    GLXFBConfig config = choose(True, None, 0);
    Window window = new_window(config, LARGE);
    GLXWindow drawable = glXCreateWindow(display, config, window, NULL);
    draw_on(config, drawable, drawable);
    clear_to(GREEN);
    lower_half(RED);
    glFinish();
    CHECK_EQUAL(shown(window, 5, 5), BLACK);
    glXSwapBuffers(display, drawable);
    CHECK(shown(window, 5, 5) == GREEN && shown(window, 5, LARGE - 5) == RED);
    glDrawBuffer(GL_FRONT);
    lower_half(BLUE);
    glXWaitGL();
    CHECK(shown(window, 5, 5) == GREEN && shown(window, 5, LARGE - 5) == BLUE);

    CHECK(!glXCreateWindow(display, config, window, NULL));
    CHECK_X_ERROR(BadAlloc);
    CHECK(!glXCreateWindow(display, config, window + 100, NULL));
    CHECK_X_ERROR(BadWindow);
    glXDestroyWindow(display, drawable);
    glXDestroyWindow(display, drawable);
    CHECK_GLX_ERROR(BAD_WINDOW);
}

static void the_buffers_follow_the_size_of_the_window(void) {
    GLXFBConfig config = choose(True, GLX_SAMPLES, 4);
    Window window = new_window(config, 8);
    draw_on(config, window, window);
    XResizeWindow(display, window, LARGE, LARGE + 1);
    glViewport(0, 0, LARGE, LARGE + 1);
    fill(RED);
    glXSwapBuffers(display, window);
    CHECK(shown(window, LARGE - 1, 0) == RED && query(window, GLX_WIDTH) == LARGE &&
          query(window, GLX_HEIGHT) == LARGE + 1);
}

static void a_destroyed_window_is_an_error_of_glx_only(void) {
    GLXFBConfig config = choose(True, None, 0);
    Window window = new_window(config, LARGE);
    draw_on(config, window, window);
    XDestroyWindow(display, window);
    glViewport(0, 0, 9, 9);
    fill(RED);
    glFinish();
    CHECK_X_ERROR(Success);
    glXSwapBuffers(display, window);
    CHECK_GLX_ERROR(BAD_CURRENT_DRAWABLE);
    glXWaitX();
    CHECK_GLX_ERROR(BAD_CURRENT_DRAWABLE);
    CHECK(glXMakeCurrent(display, None, NULL));

    XMapWindow(display, window); /* The program's own errors still reach it. */
    CHECK_X_ERROR(BadWindow);
}

static void x_and_opengl_draw_in_turns(void) {
    GLXFBConfig config = choose(False, None, 0);
    Window window = new_window(config, LARGE);
    Pixmap pixmap = XCreatePixmap(display, window, SIDE, SIDE, DefaultDepth(display, 0));
    const struct {
        Drawable x, glx;
        int side;
    } targets[] = {{window, window, LARGE}, {pixmap, glXCreatePixmap(display, config, pixmap, NULL), SIDE}};
    for (int at = 0; at < COUNT(targets); at++) {
        draw_on(config, targets[at].glx, targets[at].glx);
        fill(GREEN);
        glXWaitGL();
        fill_with_x_in_blue(targets[at].x);
        glXWaitX();
        lower_half(RED);
        glFlush();
        CHECK(shown(targets[at].x, 1, 1) == BLUE && shown(targets[at].x, 1, targets[at].side - 1) == RED);
        CHECK_EQUAL(pixel(1, targets[at].side - 1), BLUE);
    }
    CHECK(!glXCreatePixmap(display, config, window, NULL));
    CHECK_X_ERROR(BadPixmap);
    CHECK(!glXCreatePixmap(display, config, XCreatePixmap(display, window, 1, 1, 1), NULL));
    CHECK_X_ERROR(BadMatch);
    glXDestroyPixmap(display, window);
    CHECK_GLX_ERROR(BAD_PIXMAP);
}

static void pixels_are_read_from_the_read_drawable(void) {
    GLXFBConfig config = choose(False, None, 0);
    GLXPbuffer source = new_pbuffer(config, 5, 3), target = new_pbuffer(config, 5, 3);
    unsigned long events = 1;
    draw_on(config, source, source);
    fill(GREEN);
    draw_on(config, target, source);
    CHECK(glXGetCurrentDrawable() == target && glXGetCurrentReadDrawable() == source);
    glCopyPixels(0, 0, 5, 3, GL_COLOR);
    draw_on(config, target, target);
    CHECK(pixel(4, 2) == GREEN && query(target, GLX_HEIGHT) == 3 && query(target, GLX_PRESERVED_CONTENTS) == True);

    glXSelectEvent(display, target, GLX_PBUFFER_CLOBBER_MASK);
    glXGetSelectedEvent(display, target, &events);
    CHECK_EQUAL(events, GLX_PBUFFER_CLOBBER_MASK);
    CHECK(!new_pbuffer(config, 1 << 20, 1));
    CHECK_X_ERROR(BadAlloc);
    CHECK(query(glXCreatePbuffer(display, config, (int[]){GLX_PBUFFER_WIDTH, 1 << 20, GLX_LARGEST_PBUFFER, True, None}),
                GLX_WIDTH) < 1 << 20);

    glXDestroyPbuffer(display, target);
    CHECK_EQUAL(pixel(4, 2), GREEN);
    glXDestroyPbuffer(display, target);
    CHECK_GLX_ERROR(BAD_PBUFFER);
    query(target, GLX_WIDTH);
    CHECK_GLX_ERROR(BAD_DRAWABLE);
}

static void a_font_draws_as_it_does_in_x(void) {
    static const char text[] = "Wij, qu_x!";
    GLXFBConfig config = choose(False, None, 0);
    Window window = new_window(config, LARGE);
    Font font = XLoadFont(display, "fixed");
    draw_on(config, window, window);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 3);
    glXUseXFont(font, ' ', 96, OFFSET + ' ');
    CHECK_EQUAL(integer(GL_UNPACK_SKIP_ROWS), 3);
    clear_to(BLACK);
    glWindowPos2i(2, LARGE - 15);
    glListBase(OFFSET);
    glCallLists(strlen(text), GL_UNSIGNED_BYTE, text);
    glXWaitGL();
    GC gc = XCreateGC(display, window, GCForeground | GCFont,
                      &(XGCValues){.foreground = WhitePixel(display, 0), .font = font});
    XDrawString(display, window, gc, 2, 35, text, strlen(text));
    XFreeGC(display, gc);
    int ink = 0, differences = 0;
    for (int at = 0; at < 70 * 20; at++) {
        int own = shown(window, at % 70, at / 70);
        ink += own == WHITE;
        differences += own != shown(window, at % 70, at / 70 + 20);
    }
    CHECK(ink > 50 && !differences);

    glXUseXFont(window, 0, 1, 1);
    CHECK_X_ERROR(BadFont);
    glNewList(1, GL_COMPILE);
    glXUseXFont(font, 0, 1, 1);
    glEndList();
    CHECK_GLX_ERROR(BAD_CONTEXT_STATE);
}

int main(void) {
    RUN_ON_DISPLAY(a_window_shows_its_back_buffer_at_a_swap);
    RUN_ON_DISPLAY(the_buffers_follow_the_size_of_the_window);
    RUN_ON_DISPLAY(a_destroyed_window_is_an_error_of_glx_only);
    RUN_ON_DISPLAY(x_and_opengl_draw_in_turns);
    RUN_ON_DISPLAY(pixels_are_read_from_the_read_drawable);
    RUN_ON_DISPLAY(a_font_draws_as_it_does_in_x);
    return summary();
}
