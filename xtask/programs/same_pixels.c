/* Draws one scene through the window system of Linux or of Windows, and saves what that then shows. */

#ifdef _WIN32
#include "../../c-tests/programs/wgl/gdi.h"
#else
#include <GL/glx.h>
#endif
#include "../../c-tests/programs/scene.h"
#include "../../examples/save_png.h"

enum { SIDE = 320 };

/* `pixels` has the top row first, each pixel as 0xRRGGBB. */
static int save(const char *path, const void *pixels) {
    static uint8_t rgb[SIDE * SIDE * 3];
    for (int at = 0; at < SIDE * SIDE * 3; at++) rgb[at] = ((const uint32_t *)pixels)[at / 3] >> 8 * (2 - at % 3);
    return save_png(path, rgb, SIDE, SIDE);
}

#ifdef _WIN32

static int draw_and_save(const char *path, HDC dc, DWORD flags, int color_bits) {
    void *pixels;
    HDC copy = new_bitmap(SIDE, -SIDE, 32, &pixels);
    if (!set_format(dc, flags, color_bits) || !wglMakeCurrent(dc, wglCreateContext(dc))) return 0;
    draw_scene();
    glFinish();
    return SwapBuffers(dc) && BitBlt(copy, 0, 0, SIDE, SIDE, dc, 0, 0, SRCCOPY) && GdiFlush() && save(path, pixels);
}

int main(void) {
    void *bits;
    return !(draw_and_save("window.png", GetDC(new_window(SIDE)), PFD_DRAW_TO_WINDOW | PFD_DOUBLEBUFFER, 32) &&
             draw_and_save("dib-24.png", new_bitmap(SIDE, SIDE, 24, &bits), PFD_DRAW_TO_BITMAP, 24) &&
             draw_and_save("dib-32.png", new_bitmap(SIDE, -SIDE, 32, &bits), PFD_DRAW_TO_BITMAP, 32));
}

#else

int main(void) {
    Display *display = XOpenDisplay(NULL);
    XVisualInfo *visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 16, None});
    Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, SIDE, SIDE, 0, 0, 0);
    XMapRaised(display, window);
    glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True));
    draw_scene();
    glXSwapBuffers(display, window);
    return !save("x-window.png", XGetImage(display, window, 0, 0, SIDE, SIDE, AllPlanes, ZPixmap)->data);
}

#endif
