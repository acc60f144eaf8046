/* Scenes that move pixels. */

#include "bench.h"

#include <stdlib.h>

enum { GLYPHS = 96, GLYPH_WIDTH = 8, GLYPH_HEIGHT = 13, VIDEO = 1024 };

static GLubyte glyphs[GLYPHS][GLYPH_HEIGHT], *pixels;

static void prepare_text(void) {
    use_window_coordinates();
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    for (int i = 0; i < GLYPHS * GLYPH_HEIGHT; i++) glyphs[i / GLYPH_HEIGHT][i % GLYPH_HEIGHT] = random_between(0, 128);
}

static void draw_text(void) {
    for (int line = 0; line < 45; line++) {
        glColor3f(1, line / 45.f, 0.5f);
        glRasterPos2i(10, 5 + 15 * line);
        for (int i = 0; i < 120; i++)
            glBitmap(GLYPH_WIDTH, GLYPH_HEIGHT, 0, 2, GLYPH_WIDTH + 1, 0, glyphs[(7 * line + i) % GLYPHS]);
    }
}

static void prepare_pixels(void) {
    use_window_coordinates();
    pixels = malloc(sizeof(GLfloat[4]) * width * VIDEO);
    for (int i = 0; i < 4 * width * VIDEO; i++) pixels[i] = i / 4 % VIDEO / 8 + i / 4 / VIDEO / 16 * (i % 4) / 2;
}

static void draw_rectangle(void) {
    glBegin(GL_QUADS);
    glTexCoord2f(0, 0), glVertex2i(0, 0);
    glTexCoord2f(1, 0), glVertex2i(width, 0);
    glTexCoord2f(1, 1), glVertex2i(width, height);
    glTexCoord2f(0, 1), glVertex2i(0, height);
    glEnd();
}

static void read_as(GLenum format, GLenum type) {
    glRecti(100, 100, 400, 300);
    glReadPixels(0, 0, width, height, format, type, pixels);
}

static void read_rgba(void) { read_as(GL_RGBA, GL_UNSIGNED_BYTE); }

static void read_rgb_and_depth(void) { read_as(GL_RGB, GL_UNSIGNED_BYTE), read_as(GL_DEPTH_COMPONENT, GL_FLOAT); }

static void read_float_and_565(void) { read_as(GL_RGBA, GL_FLOAT), read_as(GL_RGB, GL_UNSIGNED_SHORT_5_6_5); }

static void prepare_video(void) { prepare_pixels(), make_texture(VIDEO, GL_LINEAR), glEnable(GL_TEXTURE_2D); }

static void draw_video(void) {
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, VIDEO, VIDEO, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    draw_rectangle();
}

static void draw_copy(void) {
    glDisable(GL_TEXTURE_2D), glRecti(100, 100, 400, 300), glEnable(GL_TEXTURE_2D);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, VIDEO, height);
    draw_rectangle();
}

static void draw_pixels(void) {
    glRasterPos2i(0, 0);
    glDrawPixels(VIDEO, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
}

const Scene pixel_scenes[] = {
    {"text", 1280, 720, prepare_text, draw_text, 0},
    {"read-rgba", 1280, 720, prepare_pixels, read_rgba, 0},
    {"read-rgb-depth", 1280, 720, prepare_pixels, read_rgb_and_depth, 0},
    {"read-float-565", 1280, 720, prepare_pixels, read_float_and_565, 0},
    {"tex-sub-image", 1280, 720, prepare_video, draw_video, 0},
    {"copy-tex", 1280, 720, prepare_video, draw_copy, 0},
    {"draw-pixels", 1280, 720, prepare_pixels, draw_pixels, 0},
    {0},
};
