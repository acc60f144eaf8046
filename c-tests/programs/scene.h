/* A picture that uses much of OpenGL 1.1, and whose own arithmetic is exact, so that it is the same everywhere. */

#ifndef SCENE_H
#define SCENE_H

#include <GL/gl.h>

static inline void scene_texture(void) {
    static const GLubyte texels[4][3] = {{255, 240, 200}, {200, 60, 30}, {30, 90, 200}, {240, 240, 240}};
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, texels);
    glPopClientAttrib();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
}

static inline void scene_cube(void) {
    for (int face = 0; face < 6; face++) {
        glRotatef(face % 2 ? 90 : -90, face % 2, 1 - face % 2, 0);
        glBegin(GL_QUADS);
        glNormal3f(0, 0, 1);
        for (int corner = 0; corner < 4; corner++) {
            int s = corner == 1 || corner == 2, t = corner > 1;
            glTexCoord2i(2 * s, 2 * t);
            glVertex3i(2 * s - 1, 2 * t - 1, 1);
        }
        glEnd();
    }
}

/* It leaves the state as it found it. */
static inline void draw_scene(void) {
    static const GLfloat light[] = {3, 4, 2, 1}, shine[] = {1, 1, 1, 1};
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glClearColor(0.125f, 0.25f, 0.375f, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glMatrixMode(GL_PROJECTION);
    glPushMatrix();
    glFrustum(-0.5, 0.5, -0.5, 0.5, 1, 32);
    glMatrixMode(GL_MODELVIEW);

    scene_texture();
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_LIGHT0);
    glEnable(GL_NORMALIZE);
    glEnable(GL_FOG);
    glLightfv(GL_LIGHT0, GL_POSITION, light);
    glMaterialfv(GL_FRONT, GL_SPECULAR, shine);
    glMaterialf(GL_FRONT, GL_SHININESS, 24);
    glFogi(GL_FOG_MODE, GL_EXP2);
    glFogf(GL_FOG_DENSITY, 0.0625f);
    glEnable(GL_LIGHTING);
    glEnable(GL_TEXTURE_2D);
    for (int cube = 0; cube < 9; cube++) {
        glPushMatrix();
        glTranslatef(cube % 3 * 3 - 3, cube / 3 * 3 - 3, -9 - cube / 2);
        glRotatef(25 + 31 * cube, 1, 2, 3);
        scene_cube();
        glPopMatrix();
    }

    glDisable(GL_LIGHTING);
    glDisable(GL_TEXTURE_2D);
    glEnable(GL_BLEND);
    glEnable(GL_LINE_SMOOTH);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glLineWidth(2.5f);
    for (int pass = 0; pass < 2; pass++) {
        glBegin(pass ? GL_LINE_LOOP : GL_TRIANGLES);
        for (int corner = 0; corner < 3; corner++) {
            glColor4f(corner == 0, corner == 1, corner == 2, pass ? 1 : 0.5f);
            glVertex3i(corner * 3 - 3, corner == 1 ? 3 : -2, -7 - 2 * corner);
        }
        glEnd();
    }

    glMatrixMode(GL_PROJECTION);
    glPopMatrix();
    glPopAttrib();
}

#endif
