/* Scenes of eight layers that each cover the frame. */

#include "bench.h"

#include <string.h>

enum { LAYERS = 8, VOLUME = 64 };

static void prepare_layers(GLenum minify) {
    use_perspective();
    make_texture(512, minify);
    glEnable(GL_TEXTURE_2D), glEnable(GL_DEPTH_TEST), glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void prepare_bilinear(void) { prepare_layers(GL_LINEAR_MIPMAP_NEAREST); }

static void prepare_trilinear(void) { prepare_layers(GL_LINEAR_MIPMAP_LINEAR); }

static void prepare_nearest(void) {
    prepare_layers(GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glDisable(GL_BLEND);
}

/* Unlike GL_CLAMP_TO_EDGE, this blends the border colour in. */
static void prepare_clamped(void) {
    prepare_bilinear();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    glMatrixMode(GL_TEXTURE), glTranslatef(0.5f, 0, 0), glScalef(0.1f, 1, 1), glMatrixMode(GL_MODELVIEW);
}

static void prepare_volume(void) {
    static GLubyte texels[VOLUME][VOLUME][VOLUME][4];
    prepare_bilinear();
    for (int z = 0; z < VOLUME; z++)
        for (int y = 0; y < VOLUME; y++)
            for (int x = 0; x < VOLUME; x++)
                memcpy(texels[z][y][x], (GLubyte[]){4 * x, 4 * y, 4 * z, 160}, sizeof texels[z][y][x]);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, VOLUME, VOLUME, VOLUME, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glEnable(GL_TEXTURE_3D);
    glMatrixMode(GL_TEXTURE), glRotatef(30, 1, 1, 0), glMatrixMode(GL_MODELVIEW);
}

static void prepare_untextured(void) { use_perspective(), glEnable(GL_DEPTH_TEST); }

static void prepare_fog(void) {
    prepare_bilinear();
    glEnable(GL_FOG), glFogi(GL_FOG_MODE, GL_EXP2), glFogf(GL_FOG_DENSITY, 0.06f);
}

static void prepare_two_units(void) {
    prepare_bilinear();
    glActiveTexture(GL_TEXTURE1);
    make_texture(128, GL_LINEAR), glEnable(GL_TEXTURE_2D);
    glActiveTexture(GL_TEXTURE0);
}

static void prepare_combine(void) {
    prepare_two_units();
    glActiveTexture(GL_TEXTURE1);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE),
        glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_INTERPOLATE);
    glTexEnvi(GL_TEXTURE_ENV, GL_SRC2_RGB, GL_PRIMARY_COLOR);
    glActiveTexture(GL_TEXTURE0);
    glBlendFunc(GL_ONE_MINUS_DST_COLOR, GL_SRC_ALPHA);
}

static void prepare_alpha_test(void) { prepare_bilinear(), glEnable(GL_ALPHA_TEST), glAlphaFunc(GL_GREATER, 0.4f); }

static void prepare_stencil(void) {
    prepare_bilinear();
    glEnable(GL_STENCIL_TEST), glStencilFunc(GL_GREATER, LAYERS, 0xff), glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
}

/* From back to front, so that every fragment passes. Each leans back: its top is three times as far as its bottom. */
static void draw_layers(void) {
    static const GLfloat corners[4][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
    for (int layer = 0; layer < LAYERS; layer++) {
        glBegin(GL_QUADS);
        for (int corner = 0; corner < 4; corner++) {
            const GLfloat distance = (6 - 0.5f * layer) * (2 + corners[corner][1]);
            const GLfloat x = corners[corner][0] * distance * 0.5f * width / height,
                          y = corners[corner][1] * distance * 0.5f;
            glColor4f(1 - 0.05f * layer, 0.85f + 0.15f * corners[corner][1], 1, 0.7f);
            glTexCoord2f(0.5f * x + 0.1f * distance, 0.5f * distance - 0.1f * x);
            glMultiTexCoord2f(GL_TEXTURE1, 0.1f * x, 0.1f * distance);
            glVertex3f(x, y, -distance);
        }
        glEnd();
    }
}

const Scene fill_scenes[] = {
    {"fill", 1280, 720, prepare_bilinear, draw_layers, 0},
    {"trilinear", 1280, 720, prepare_trilinear, draw_layers, 0},
    {"nearest", 1280, 720, prepare_nearest, draw_layers, 0},
    {"clamped", 1280, 720, prepare_clamped, draw_layers, 0},
    {"volume", 1280, 720, prepare_volume, draw_layers, 0},
    {"untextured", 1280, 720, prepare_untextured, draw_layers, 0},
    {"fog", 1280, 720, prepare_fog, draw_layers, 0},
    {"two-units", 1280, 720, prepare_two_units, draw_layers, 0},
    {"combine", 1280, 720, prepare_combine, draw_layers, 0},
    {"alpha-test", 1280, 720, prepare_alpha_test, draw_layers, 0},
    {"stencil", 1280, 720, prepare_stencil, draw_layers, 0},
    {0},
};
