/* Callers that round another way, or that have unmasked floating-point exceptions. */

#define _GNU_SOURCE
#include <fenv.h>
#include <float.h>

#include "check.h"
#include "scene.h"

enum { LARGE = 200 };

static unsigned scene_sum(void) {
    Canvas canvas = open_canvas(LARGE, NULL);
    draw_scene();
    unsigned sum = finished_sum(canvas);
    close_canvas(canvas);
    return sum;
}

static void the_rounding_mode_changes_no_pixel(void) {
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    unsigned sums[COUNT(modes)];
    /* These come first, so that the worker threads are born under another mode. */
    for (int at = 0; at < COUNT(modes); at++) {
        fesetround(modes[at]);
        sums[at] = scene_sum();
        CHECK(fegetround() == modes[at]);
    }
    fesetround(FE_TONEAREST);
    for (int at = 0; at < COUNT(modes); at++) CHECK_EQUAL(sums[at], scene_sum());
}

static void trap_exceptions(int is_wanted) {
#ifdef _WIN32
    _clearfp();
    _controlfp(is_wanted ? _EM_INEXACT | _EM_DENORMAL | _EM_UNDERFLOW : _MCW_EM, _MCW_EM);
#else
    feclearexcept(FE_ALL_EXCEPT);
    (is_wanted ? feenableexcept : fedisableexcept)(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
#endif
}

static void use_everywhere(const GLfloat *v, const GLdouble *d) {
    GLint integers[16];
    GLfloat floats[16];
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glColor4fv(v), glColor4dv(d), glNormal3dv(d), glTexCoord4dv(d), glIndexdv(d), glRasterPos4dv(d);
    glGetIntegerv(GL_CURRENT_COLOR, integers), glGetIntegerv(GL_CURRENT_NORMAL, integers);
    glLightfv(GL_LIGHT0, GL_POSITION, v), glLightfv(GL_LIGHT0, GL_SPOT_CUTOFF, v),
        glMaterialfv(GL_FRONT, GL_SHININESS, v);
    glFogfv(GL_FOG_END, v), glFogfv(GL_FOG_DENSITY, v), glFogfv(GL_FOG_MODE, v), glClipPlane(GL_CLIP_PLANE0, d);
    glLineWidth(*v), glPointSize(*v), glAlphaFunc(GL_LESS, *v), glPolygonOffset(*v, *v), glPixelZoom(*v, *v);
    glClearColor(*v, *v, *v, *v), glClearDepth(*d), glDepthRange(*d, *d), glPixelStoref(GL_PACK_SWAP_BYTES, *v);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_PRIORITY, v), glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, v);
    glMapGrid1d(2, *d, *d), glMap1d(GL_MAP1_VERTEX_3, 0, 1, 3, 2, d), glPixelTransferf(GL_RED_SCALE, *v);
    glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_FOG), glEnable(GL_NORMALIZE), glEnable(GL_MAP1_VERTEX_3);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (GLenum mode = GL_POINTS; mode <= GL_POLYGON; mode++) {
        glBegin(mode);
        glVertex2i(0, 0), glVertex4dv(d), glVertex2fv(v), glVertex2i(1, 1), glEvalCoord1d(*d);
        glEnd();
    }
    glRasterPos2i(0, 0), glDrawPixels(2, 2, GL_RGBA, GL_FLOAT, v), glBitmap(0, 0, *v, *v, *v, *v, NULL);
    glAccum(GL_LOAD, *v), glAccum(GL_RETURN, *v), glReadPixels(0, 0, 2, 2, GL_RGBA, GL_FLOAT, floats);
    glRotated(*d, *d, *d, *d), glScaled(*d, *d, *d), glMultMatrixd(d), glOrtho(0, *d, 0, *d, 0, *d), glRectdv(d, d + 2);
    glGetIntegerv(GL_MODELVIEW_MATRIX, integers), glRasterPos2i(1, 1), glLoadIdentity();
    glPopAttrib();
    glFinish();
    glGetError();
}

static void no_value_raises_an_unmasked_exception(void) {
    static const GLdouble values[] = {0, DBL_MIN, -FLT_MAX, DBL_MAX, INFINITY, NAN};
    for (int at = 0; at < COUNT(values); at++) {
        GLfloat floats[16];
        GLdouble doubles[16];
        for (int index = 0; index < 16; index++) floats[index] = doubles[index] = values[at];
        trap_exceptions(1);
        use_everywhere(floats, doubles);
        trap_exceptions(0);
    }
}

static void unmasked_exceptions_change_no_pixel(void) {
    trap_exceptions(1);
    unsigned sum = scene_sum();
    trap_exceptions(0);
    CHECK_EQUAL(sum, scene_sum());
}

int main(void) {
    RUN_BARE(the_rounding_mode_changes_no_pixel);
    RUN(no_value_raises_an_unmasked_exception);
    RUN_BARE(unmasked_exceptions_change_no_pixel);
    return summary();
}
