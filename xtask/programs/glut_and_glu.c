/* A freeglut program that uses GLU's quadrics, tessellator, mipmaps and picking. */

#include <GL/freeglut.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 480, HEIGHT = 360 };
enum { BALL = 1, CONE, STAR, TEAPOT };

static void combine(GLdouble position[3], void *corners[4], GLfloat weights[4], void **result) {
    static GLdouble crossings[16][3];
    static int count;
    (void)corners, (void)weights;
    for (int axis = 0; axis < 3; axis++) crossings[count][axis] = position[axis];
    *result = crossings[count++];
}

/* Its outline crosses itself, and leaves a hole in the middle. */
static void star(void) {
    GLdouble corners[5][3];
    GLUtesselator *tessellator = gluNewTess();
    gluTessCallback(tessellator, GLU_TESS_BEGIN, (_GLUfuncptr)glBegin);
    gluTessCallback(tessellator, GLU_TESS_VERTEX, (_GLUfuncptr)glVertex3dv);
    gluTessCallback(tessellator, GLU_TESS_END, glEnd);
    gluTessCallback(tessellator, GLU_TESS_COMBINE, (_GLUfuncptr)combine);
    glNormal3f(0, 0, 1);
    gluTessBeginPolygon(tessellator, NULL);
    gluTessBeginContour(tessellator);
    for (int at = 0; at < 5; at++) {
        corners[at][0] = sin(at * 0.8 * M_PI), corners[at][1] = cos(at * 0.8 * M_PI), corners[at][2] = 0;
        gluTessVertex(tessellator, corners[at], corners[at]);
    }
    gluTessEndContour(tessellator);
    gluTessEndPolygon(tessellator);
    gluDeleteTess(tessellator);
}

static void define_shapes(void) {
    static GLubyte stripes[100][60][4];
    for (int at = 0; at < 100 * 60 * 4; at++)
        stripes[at / 240][at / 4 % 60][at % 4] = (at / 2400 + at / 40 % 6) % 2 ? 255 : 90;
    gluBuild2DMipmaps(GL_TEXTURE_2D, GL_RGB, 60, 100, GL_RGBA, GL_UNSIGNED_BYTE, stripes);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);

    GLUquadric *quadric = gluNewQuadric();
    gluQuadricTexture(quadric, GL_TRUE);
    for (int shape = BALL; shape <= STAR; shape++) {
        glNewList(shape, GL_COMPILE);
        if (shape == BALL) gluSphere(quadric, 0.9, 32, 16);
        if (shape == CONE) gluCylinder(quadric, 0.8, 0.1, 1.4, 24, 4), gluDisk(quadric, 0.5, 1, 24, 2);
        if (shape == STAR) star();
        glEndList();
    }
    gluDeleteQuadric(quadric);
}

static void draw_shapes(void) {
    gluPerspective(40, (double)WIDTH / HEIGHT, 1, 20);
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
    gluLookAt(0, 1, 7, 0, 0, 0, 0, 1, 0);
    for (int shape = BALL; shape <= TEAPOT; shape++) {
        glLoadName(shape);
        (shape <= CONE ? glEnable : glDisable)(GL_TEXTURE_2D);
        glColor3f(shape == CONE ? 0.3f : 1, shape == BALL ? 0.4f : 0.9f, shape == STAR ? 0.1f : 0.8f);
        glPushMatrix();
        glTranslatef(shape % 2 ? -1.4f : 1.4f, shape <= CONE ? 1.1f : -1.1f, 0);
        glRotatef(shape <= CONE ? -60 : 10, 1, 0.3f, 0);
        shape == TEAPOT ? glutSolidTeapot(0.8) : glCallList(shape);
        glPopMatrix();
    }
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
}

static void pick(int x, int y, GLuint expected) {
    GLuint hits[16] = {0};
    glSelectBuffer(16, hits);
    glRenderMode(GL_SELECT);
    glPushName(0);
    gluPickMatrix(x, y, 2, 2, (GLint[]){0, 0, WIDTH, HEIGHT});
    draw_shapes();
    const int count = glRenderMode(GL_RENDER);
    printf("picked %d: name %u at the depth %.3f\n", count, hits[3], hits[1] / 4294967295.0);
    if (hits[3] != expected) exit(1);
}

static void display(void) {
    glMatrixMode(GL_PROJECTION);
    pick(140, 255, BALL), pick(340, 275, CONE), pick(142, 140, STAR), pick(340, 105, TEAPOT), pick(143, 105, 0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    draw_shapes();
    glPushAttrib(GL_ENABLE_BIT);
    glDisable(GL_LIGHTING);
    glRasterPos3f(-0.97f, -0.06f, 7);
    glutBitmapString(GLUT_BITMAP_HELVETICA_18, (const unsigned char *)"freeglut and GLU");
    glPopAttrib();
    glutSwapBuffers();
    glutPostRedisplay();
}

int main(int count, char **arguments) {
    glutInit(&count, arguments);
    glutInitDisplayMode(GLUT_DOUBLE | GLUT_DEPTH);
    glutInitWindowSize(WIDTH, HEIGHT);
    glutCreateWindow("GLU");
    define_shapes();
    glClearColor(0.1f, 0.15f, 0.25f, 1);
    glEnable(GL_DEPTH_TEST), glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_COLOR_MATERIAL);
    glutDisplayFunc(display);
    glutMainLoop();
}
