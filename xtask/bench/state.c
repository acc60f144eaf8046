/* Scenes that are about state. */

#include "bench.h"

enum { REPEATS = 2000, QUADS = 2000, TEXTURES = 4 };

static void push_and_pop(void) {
    for (int i = 0; i < REPEATS; i++) {
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        glEnable(GL_BLEND);
        glDepthFunc(GL_LEQUAL);
        glLineWidth(2 + (i & 1));
        glColor3f(1, 0, 0);
        glPopAttrib();
    }
}

static void push_and_pop_client(void) {
    static const GLfloat corners[6];
    for (int i = 0; i < REPEATS; i++) {
        glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
        glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
        glEnableClientState(GL_VERTEX_ARRAY);
        glVertexPointer(2, GL_FLOAT, 0, corners);
        glPopClientAttrib();
    }
}

static void set_and_query(void) {
    GLint function;
    GLfloat line_width;
    for (int i = 0; i < REPEATS; i++) {
        glEnable(GL_DEPTH_TEST);
        glDepthFunc(i & 1 ? GL_LESS : GL_LEQUAL);
        glBlendFunc(GL_SRC_ALPHA, i & 1 ? GL_ONE : GL_ZERO);
        glLineWidth(1 + (i & 1));
        glGetIntegerv(GL_DEPTH_FUNC, &function);
        glGetFloatv(GL_LINE_WIDTH, &line_width);
        if (glIsEnabled(GL_DEPTH_TEST)) glDisable(GL_DEPTH_TEST);
    }
}

static void move_matrices(void) {
    for (int i = 0; i < REPEATS; i++) {
        glPushMatrix();
        glTranslatef(i, 2, 3), glRotatef(i * 0.17f, 0, 1, i & 1), glScalef(2, 2, i);
        glPopMatrix();
    }
}

static GLuint textures[TEXTURES];
static struct {
    GLfloat x, y, color[4];
} quads[QUADS];

static void prepare_quads(void) {
    use_window_coordinates();
    for (int i = 0; i < TEXTURES; i++) textures[i] = make_texture(32, GL_LINEAR);
    for (int i = 0; i < QUADS; i++) {
        quads[i].x = random_between(0, width - 24), quads[i].y = random_between(0, height - 24);
        for (int component = 0; component < 4; component++) quads[i].color[component] = random_between(0.3f, 1);
    }
}

static void draw_quads(void) {
    for (int i = 0; i < QUADS; i++) {
        const GLfloat x = quads[i].x, y = quads[i].y;
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        if (i % 2) glEnable(GL_BLEND), glBlendFunc(GL_SRC_ALPHA, i % 4 == 1 ? GL_ONE_MINUS_SRC_ALPHA : GL_ONE);
        if (i % 3 == 0) glEnable(GL_TEXTURE_2D), glBindTexture(GL_TEXTURE_2D, textures[i % TEXTURES]);
        if (i % 5 == 0) glEnable(GL_DEPTH_TEST), glDepthFunc(GL_LEQUAL);
        glColor4fv(quads[i].color);
        glBegin(GL_QUADS);
        glTexCoord2f(0, 0), glVertex2f(x, y);
        glTexCoord2f(1, 0), glVertex2f(x + 24, y);
        glTexCoord2f(1, 1), glVertex2f(x + 24, y + 24);
        glTexCoord2f(0, 1), glVertex2f(x, y + 24);
        glEnd();
        glPopAttrib();
    }
}

const Scene state_scenes[] = {
    {"attrib", 64, 64, 0, push_and_pop, REPEATS},
    {"client-attrib", 64, 64, 0, push_and_pop_client, REPEATS},
    {"setters", 64, 64, 0, set_and_query, 8 * REPEATS},
    {"matrices", 64, 64, 0, move_matrices, REPEATS},
    {"quads", 1280, 720, prepare_quads, draw_quads, 0},
    {0},
};
