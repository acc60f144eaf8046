/* WGL: drawing on windows and bitmaps, among GDI's drawing, and fonts. */

#include "gdi.h"

#include "../check.h"

enum { LARGE = 128, OFFSET = 300 };

/* A pixel as GDI has it, with y from the top. */
static int shown(HDC dc, int x, int y) {
    COLORREF bgr = GetPixel(dc, x, y);
    return GetRValue(bgr) << 16 | GetGValue(bgr) << 8 | GetBValue(bgr);
}

static HDC draw_on(HDC dc, DWORD flags, int color_bits) {
    wglDeleteContext(wglGetCurrentContext());
    CHECK(set_format(dc, flags, color_bits) && wglMakeCurrent(dc, wglCreateContext(dc)));
    return dc;
}

static void a_window_swaps_resizes_and_takes_hints(void) {
    HWND window = new_window(SIDE);
    HDC dc = draw_on(GetDC(window), PFD_DRAW_TO_WINDOW | PFD_DOUBLEBUFFER, 32);
    MoveWindow(window, 0, 0, LARGE, LARGE, FALSE);
    glViewport(0, 0, LARGE, LARGE);
    fill(GREEN);
    CHECK(SwapBuffers(dc) && shown(dc, LARGE - 1, 0) == GREEN);
    fill(RED);
    glFinish();
    CHECK_EQUAL(shown(dc, 1, LARGE - 1), GREEN);
    ((PFNGLADDSWAPHINTRECTWINPROC)(void *)wglGetProcAddress("glAddSwapHintRectWIN"))(0, 0, 4, 4);
    CHECK(SwapBuffers(dc) && shown(dc, 1, LARGE - 1) == RED && shown(dc, 1, 1) == GREEN);
    DestroyWindow(window);
    fill(BLUE);
    CHECK(!SwapBuffers(dc));
}

static void draw_in_turns(HDC dc) {
    FillRect(dc, &(RECT){0, 0, SIDE, SIDE}, CreateSolidBrush(RGB(0, 0, 255)));
    GdiFlush();
    color(RED);
    glRectf(-1, -1, 1, 0);
    glFinish();
    CHECK(shown(dc, 1, 1) == BLUE && shown(dc, 1, SIDE - 1) == RED);

    FillRect(dc, &(RECT){0, 0, SIDE / 2, SIDE}, CreateSolidBrush(RGB(0, 255, 0)));
    GdiFlush();
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    SetViewportOrgEx(dc, 5, 5, NULL); /* It concerns GDI alone. */
    fill(RED);
    glFinish();
    SetViewportOrgEx(dc, 0, 0, NULL);
    CHECK(shown(dc, 1, 1) == (RED | GREEN) && shown(dc, SIDE - 1, 1) == (RED | BLUE) &&
          shown(dc, SIDE - 1, SIDE - 1) == RED);
}

static void gdi_and_opengl_draw_in_turns(void) {
    for (int at = 0; at < 6; at++) {
        const int color_bits = 16 + at / 2 * 8, is_top_down = at % 2;
        BYTE *bits;
        HDC dc = new_bitmap(SIDE, is_top_down ? -SIDE : SIDE, color_bits, &bits);
        draw_in_turns(draw_on(dc, PFD_DRAW_TO_BITMAP | PFD_SUPPORT_GDI, color_bits));
        CHECK_EQUAL(integer(GL_RED_BITS), color_bits == 16 ? 5 : 8);
        CHECK_EQUAL(bits[(SIDE - 1) * color_bits / 8] != 0, is_top_down); /* The first row's last blue. */
    }
    HWND window = new_window(SIDE);
    draw_in_turns(draw_on(GetDC(window), PFD_DRAW_TO_WINDOW | PFD_SUPPORT_GDI, 32));
    DestroyWindow(window);
}

static HDC sheet_with_font(HFONT font) {
    void *bits;
    HDC dc = draw_on(new_bitmap(LARGE, LARGE, 32, &bits), PFD_DRAW_TO_BITMAP, 32);
    SelectObject(dc, font);
    SetTextColor(dc, RGB(255, 255, 255));
    SetBkMode(dc, TRANSPARENT);
    SetTextAlign(dc, TA_BASELINE);
    glOrtho(0, LARGE, 0, LARGE, -LARGE, LARGE);
    glListBase(OFFSET);
    return dc;
}

static HFONT outline_font(int em) {
    return CreateFontA(-em, 0, 0, 0, FW_BOLD, 0, 0, 0, ANSI_CHARSET, OUT_TT_ONLY_PRECIS, 0, NONANTIALIASED_QUALITY, 0,
                       "Tahoma");
}

/* OpenGL has written the text in the upper half. The share of its ink that GDI would put elsewhere. */
static double mismatch(HDC dc, const char *text) {
    int ink = 0, differences = 0;
    glFinish();
    SIZE advance;
    for (int x = 4; *text; x += advance.cx, text++) { /* One by one, since lists know no kerning. */
        TextOutA(dc, x, LARGE - 16, text, 1);
        GetTextExtentPoint32A(dc, text, 1, &advance);
    }
    for (int at = 0; at < LARGE * LARGE / 2; at++) {
        int own = shown(dc, at % LARGE, at / LARGE);
        ink += own != BLACK;
        differences += own != shown(dc, at % LARGE, at / LARGE + LARGE / 2);
    }
    CHECK(ink > 50);
    return (double)differences / ink;
}

static void bitmap_fonts_draw_as_gdi_does(void) {
    LOGFONTA system_font;
    GetObjectA(GetStockObject(SYSTEM_FONT), sizeof system_font, &system_font);
    system_font.lfQuality = NONANTIALIASED_QUALITY;
    for (int is_wide = 0; is_wide < 2; is_wide++) {
        HDC dc = sheet_with_font(is_wide ? outline_font(20) : CreateFontIndirectA(&system_font));
        CHECK((is_wide ? wglUseFontBitmapsW : wglUseFontBitmapsA)(dc, ' ', 96, OFFSET + ' '));
        glRasterPos2i(4, LARGE / 2 + 16);
        glCallLists(8, GL_UNSIGNED_BYTE, "Wij, q_x");
        CHECK_EQUAL(mismatch(dc, "Wij, q_x"), 0);
    }
}

static void outline_fonts_have_the_shapes_of_gdi_and_face_outwards(void) {
    GLYPHMETRICSFLOAT metrics[96];
    HDC dc = sheet_with_font(outline_font(56));
    CHECK(wglUseFontOutlinesA(dc, ' ', 96, OFFSET + ' ', 0, 0.25f, WGL_FONT_POLYGONS, metrics));
    CHECK(metrics['W' - ' '].gmfCellIncX > 2 * metrics['i' - ' '].gmfCellIncX && metrics['W' - ' '].gmfBlackBoxY < 1);
    glEnable(GL_CULL_FACE);
    glTranslatef(4, LARGE / 2 + 16, 0);
    glScalef(56, 56, 56);
    glCallLists(3, GL_UNSIGNED_BYTE, "B g");
    CHECK(mismatch(dc, "B g") < 0.25); /* GDI's are hinted. */

    /* A closed solid has a face towards us wherever it has one away from us, and the former is nearer. */
    glLoadIdentity();
    glRotatef(40, 1, 1, 0);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_GEQUAL);
    glClearDepth(0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    int counts[2] = {0, 0};
    for (int is_front = 0; is_front < 2; is_front++) {
        glCullFace(is_front ? GL_BACK : GL_FRONT);
        color(is_front ? GREEN : RED);
        glPushMatrix();
        glCallList(OFFSET + 'B');
        glPopMatrix();
    }
    for (int at = 0; at < LARGE * LARGE; at++)
        counts[0] += pixel(at % LARGE, at / LARGE) == RED, counts[1] += pixel(at % LARGE, at / LARGE) == GREEN;
    CHECK(counts[1] > 1000 && counts[0] < 10);

    CHECK(wglUseFontOutlinesW(dc, 'o', 1, 1, 0.01f, 0, WGL_FONT_LINES, NULL) && glIsList(1));
    CHECK(!wglUseFontOutlinesW(dc, 'o', 1, 1, 0, 0, 7, NULL));
    CHECK_ERROR(GL_NO_ERROR);
}

int main(void) {
    RUN_BARE(a_window_swaps_resizes_and_takes_hints);
    RUN_BARE(gdi_and_opengl_draw_in_turns);
    RUN_BARE(bitmap_fonts_draw_as_gdi_does);
    RUN_BARE(outline_fonts_have_the_shapes_of_gdi_and_face_outwards);
    return summary();
}
