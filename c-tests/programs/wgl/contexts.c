/* WGL: pixel formats, contexts and the extensions. */

#include "gdi.h"

#define WGL_WGLEXT_PROTOTYPES
#include <GL/wglext.h>

#include "../check.h"
#include "../thread.h"

#define EXTENSION(name) ((__typeof__(&name))(void *)wglGetProcAddress(#name))

static HDC dc;
static HGLRC context;

static void a_format_is_set_once(void) {
    PIXELFORMATDESCRIPTOR found;
    HWND window = new_window(SIDE);
    HDC own = GetDC(window);
    CHECK(!GetPixelFormat(own) && !wglCreateContext(own) && GetLastError() == ERROR_INVALID_PIXEL_FORMAT);
    const int format = set_format(own, PFD_DRAW_TO_WINDOW | PFD_DOUBLEBUFFER, 16);
    const int count = DescribePixelFormat(own, format, sizeof found, &found);
    CHECK(format && GetPixelFormat(own) == format && GetPixelFormat(GetWindowDC(window)) == format);
    CHECK(found.dwFlags & PFD_DOUBLEBUFFER && found.cDepthBits == 24 && found.cRedBits == 8);
    CHECK(SetPixelFormat(own, format, &found) && !SetPixelFormat(own, format + 1, &found));
    CHECK(DescribePixelFormat(own, 0, 0, NULL) == count && !DescribePixelFormat(own, count + 1, sizeof found, &found));
    DestroyWindow(window);
}

static void there_are_no_layer_planes(void) {
    LAYERPLANEDESCRIPTOR plane;
    COLORREF entry = 0;
    CHECK(!wglDescribeLayerPlane(dc, 1, 1, sizeof plane, &plane) && !wglCreateLayerContext(dc, 1));
    CHECK(!wglGetLayerPaletteEntries(dc, 1, 0, 1, &entry) && !wglSetLayerPaletteEntries(dc, 1, 0, 1, &entry));
    CHECK(!wglRealizeLayerPalette(dc, 1, TRUE) && !wglSwapLayerBuffers(dc, WGL_SWAP_OVERLAY1));
    CHECK(wglSwapLayerBuffers(dc, WGL_SWAP_MAIN_PLANE) && wglDeleteContext(wglCreateLayerContext(dc, 0)));
    CHECK_EQUAL(wglSwapMultipleBuffers(2, (WGLSWAP[]){{NULL, 0}, {dc, 0}}), 2);
}

static void try_to_take_it(void *unused) {
    (void)unused;
    CHECK(!wglMakeCurrent(dc, context) && GetLastError() == ERROR_BUSY && !wglDeleteContext(context));
}

static void a_context_is_current_in_one_thread(void) {
    HGLRC other = wglCreateContext(dc);
    in_other_thread(try_to_take_it, NULL);
    CHECK(wglGetCurrentContext() == context && wglGetCurrentDC() == dc);
    CHECK(wglMakeCurrent(dc, other) && wglDeleteContext(other) && !wglGetCurrentContext() && !wglGetCurrentDC());
    CHECK(wglMakeCurrent(dc, context) && !wglMakeCurrent(dc, other) && GetLastError() == ERROR_INVALID_HANDLE);
    CHECK(!wglGetCurrentContext() && !wglDeleteContext(other) && wglMakeCurrent(dc, context));
}

static void take_it_and_end(void *unused) {
    (void)unused;
    CHECK(wglMakeCurrent(dc, context));
}

static void a_thread_that_ends_gives_its_context_up(void) {
    CHECK(wglMakeCurrent(NULL, NULL));
    in_other_thread(take_it_and_end, NULL);
    CHECK(wglMakeCurrent(dc, context));
}

static void lists_are_shared_and_state_is_copied_by_mask(void) {
    HGLRC other = wglCreateContext(dc), late = wglCreateContext(dc);
    GLuint list = glGenLists(1);
    glLineWidth(3);
    glPointSize(3);
    CHECK(wglShareLists(context, other) && wglCopyContext(context, other, GL_LINE_BIT));
    CHECK(!wglCopyContext(other, context, GL_POINT_BIT));
    CHECK(wglMakeCurrent(dc, other) && glIsList(list) && integer(GL_LINE_WIDTH) == 3 && integer(GL_POINT_SIZE) == 1);
    CHECK(wglMakeCurrent(dc, late) && glGenLists(1) && !wglShareLists(context, late));
    CHECK(wglDeleteContext(other) && wglDeleteContext(late) && wglMakeCurrent(dc, context));
}

static void extensions_give_multisampling_and_refuse_new_versions(void) {
    const int wishes[] = {WGL_DOUBLE_BUFFER_ARB, TRUE, WGL_SAMPLES_ARB, 2, WGL_STENCIL_BITS_ARB, 1, 0};
    int format = 0, samples = 0;
    UINT count = 0;
    HWND window = new_window(SIDE);
    HDC own = GetDC(window);
    CHECK(strstr(EXTENSION(wglGetExtensionsStringARB)(own), "WGL_ARB_multisample"));
    CHECK(EXTENSION(wglChoosePixelFormatARB)(own, wishes, NULL, 1, &format, &count) && count == 1);
    CHECK(EXTENSION(wglGetPixelFormatAttribivARB)(own, format, 0, 1, (int[]){WGL_SAMPLES_ARB}, &samples) &&
          samples == 4);
    CHECK(SetPixelFormat(own, format, NULL));

    CHECK(!EXTENSION(wglCreateContextAttribsARB)(
        own, NULL, (int[]){WGL_CONTEXT_MAJOR_VERSION_ARB, 3, WGL_CONTEXT_MINOR_VERSION_ARB, 3, 0}));
    CHECK_EQUAL(LOWORD(GetLastError()), ERROR_INVALID_VERSION_ARB);
    HGLRC sampled = EXTENSION(wglCreateContextAttribsARB)(own, context, (int[]){WGL_CONTEXT_MINOR_VERSION_ARB, 5, 0});
    clear_to(GREEN);
    CHECK(EXTENSION(wglMakeContextCurrentARB)(own, dc, sampled) && EXTENSION(wglGetCurrentReadDCARB)() == dc);
    clear_to(RED);
    CHECK(integer(GL_SAMPLES) == 4 && integer(GL_STENCIL_BITS) == 8 && pixel(1, 1) == GREEN);
    CHECK(wglDeleteContext(sampled));
    DestroyWindow(window);
}

int main(void) {
    dc = GetDC(new_window(SIDE));
    CHECK(set_format(dc, PFD_DRAW_TO_WINDOW | PFD_DOUBLEBUFFER, 32));
    CHECK(wglMakeCurrent(dc, context = wglCreateContext(dc)));
    RUN_BARE(a_format_is_set_once);
    RUN_BARE(there_are_no_layer_planes);
    RUN_BARE(a_context_is_current_in_one_thread);
    RUN_BARE(a_thread_that_ends_gives_its_context_up);
    RUN_BARE(lists_are_shared_and_state_is_copied_by_mask);
    RUN_BARE(extensions_give_multisampling_and_refuse_new_versions);
    return summary();
}
