/* Windows and bitmaps with a pixel format. */

#include <windows.h>

static inline int set_format(HDC dc, DWORD flags, int color_bits) {
    PIXELFORMATDESCRIPTOR wanted = {.nSize = sizeof wanted,
                                    .nVersion = 1,
                                    .dwFlags = PFD_SUPPORT_OPENGL | flags,
                                    .iPixelType = PFD_TYPE_RGBA,
                                    .cColorBits = color_bits,
                                    .cDepthBits = 16};
    int format = ChoosePixelFormat(dc, &wanted);
    return SetPixelFormat(dc, format, &wanted) ? format : 0;
}

/* It is on top, and has no frame. */
static inline HWND new_window(int side) {
    WNDCLASSA class = {.style = CS_OWNDC, .lpfnWndProc = DefWindowProcA, .lpszClassName = "test"};
    RegisterClassA(&class);
    return CreateWindowExA(WS_EX_TOPMOST, "test", "", WS_POPUP | WS_VISIBLE, 0, 0, side, side, NULL, NULL, NULL, NULL);
}

/* A negative height puts the top row first. */
static inline HDC new_bitmap(int width, int height, int color_bits, void *bits) {
    BITMAPINFO info = {.bmiHeader = {.biSize = sizeof info.bmiHeader,
                                     .biWidth = width,
                                     .biHeight = height,
                                     .biPlanes = 1,
                                     .biBitCount = color_bits}};
    HDC dc = CreateCompatibleDC(NULL);
    SelectObject(dc, CreateDIBSection(dc, &info, DIB_RGB_COLORS, bits, NULL, 0));
    return dc;
}
