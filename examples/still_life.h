/* The picture of attrib_stacks.c. Each part pushes the attribute groups that it changes and pops them when it is done,
 * so the parts can be drawn in any order, and inside one another. */

#include <GL/gl.h>
#include <math.h>

#define TAU 6.283185307179586
enum { KNOT = 1, BALL, COARSE_BALL, RING };
enum { SKY_MAP = 1, TILES };

static const GLfloat HAZE[] = {0.05f, 0.07f, 0.13f, 1};

/* A tube of some radius around a curve that winds `turns` times round the z axis and `twists` times round itself. */
static void tube_vertex(double along, double around, int turns, int twists, double wobble, double radius) {
    const double turn = TAU * turns * along, twist = TAU * twists * along, reach = 1 + wobble * cos(twist);
    const double out[] = {cos(twist) * cos(turn), cos(twist) * sin(turn), sin(twist)};
    const double up[] = {-sin(twist) * cos(turn), -sin(twist) * sin(turn), cos(twist)},
                 on[] = {-sin(turn), cos(turn), 0};
    const double centre[] = {reach * cos(turn), reach * sin(turn), wobble * sin(twist)};
    const double pitch = atan2(twists * wobble, turns * reach);
    double normal[3], position[3];
    for (int axis = 0; axis < 3; axis++) {
        const double side = cos(pitch) * up[axis] - sin(pitch) * on[axis];
        normal[axis] = cos(TAU * around) * out[axis] + sin(TAU * around) * side;
        position[axis] = centre[axis] + radius * normal[axis];
    }
    glNormal3dv(normal);
    glVertex3dv(position);
}

static void knot_vertex(double u, double v) { tube_vertex(u, v, 2, 3, 0.48, 0.25); }
static void ring_vertex(double u, double v) { tube_vertex(u, v, 1, 0, 0, 0.36); }

static void ball_vertex(double u, double v) {
    const double point[] = {sin(TAU * u / 2) * cos(TAU * v), -cos(TAU * u / 2), sin(TAU * u / 2) * sin(TAU * v)};
    glNormal3dv(point);
    glVertex3dv(point);
}

static void define_surface(GLuint list, void (*vertex)(double, double), int strips, int steps) {
    glNewList(list, GL_COMPILE);
    for (int strip = 0; strip < strips; strip++) {
        glBegin(GL_QUAD_STRIP);
        for (int at = 0; at < 2 * steps + 2; at++) vertex((double)(strip + at % 2) / strips, (double)(at / 2) / steps);
        glEnd();
    }
    glEndList();
}

/* What a golden ball would mirror: a dark floor, a bright horizon and two lamps. */
static void sky_texel(double x, double y, GLfloat *rgb) {
    const double lamps =
        exp(-28 * (pow(x + 0.38, 2) + pow(y - 0.5, 2))) + 0.6 * exp(-50 * (pow(x - 0.6, 2) + pow(y - 0.2, 2)));
    const double rim = fmin(pow(x * x + y * y, 5), 1); /* All of the map's rim is one direction. */
    const double sky = y > -0.08 ? 0.3 + 0.75 * exp(-5 * (y + 0.08)) : 0.14 + 0.6 * y * y;
    const double light = (1 - rim) * sky + rim * 0.4 + 1.5 * lamps;
    rgb[0] = 1.2 * light, rgb[1] = 0.8 * pow(light, 1.2), rgb[2] = 0.42 * pow(light, 1.9);
}

static void tile_texel(double x, double y, GLfloat *rgb) {
    const double light = x * y > 0 ? 1 : 0.62;
    rgb[0] = 0.5 * light, rgb[1] = 0.58 * light, rgb[2] = 0.74 * light;
}

static void define_texture(GLuint name, void (*texel)(double, double, GLfloat *)) {
    static GLfloat texels[128][128][3];
    for (int at = 0; at < 128 * 128; at++)
        texel((at % 128 - 63.5) / 64, (at / 128 - 63.5) / 64, texels[at / 128][at % 128]);
    glPushAttrib(GL_TEXTURE_BIT);
    glBindTexture(GL_TEXTURE_2D, name);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 128, 128, 0, GL_RGB, GL_FLOAT, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glPopAttrib();
}

static void place(GLuint list, float x, float y, float z, float size, float turn) {
    glPushAttrib(GL_CURRENT_BIT); /* The list sets the normal. */
    glPushMatrix();
    glTranslatef(x, y, z);
    glRotatef(turn, 0, 1, 0);
    glScalef(size, size, size);
    glCallList(list);
    glPopMatrix();
    glPopAttrib();
}

static void light_in(float red, float green, float blue, float alpha) {
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_LIGHT1);
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, (GLfloat[]){red, green, blue, alpha});
    glMaterialfv(GL_FRONT, GL_SPECULAR, (GLfloat[]){1, 1, 1, 1});
    glMaterialf(GL_FRONT, GL_SHININESS, 70);
}

static void golden_knot(void) {
    glPushAttrib(GL_TEXTURE_BIT);
    glEnable(GL_TEXTURE_2D);
    glBindTexture(GL_TEXTURE_2D, SKY_MAP);
    for (int axis = 0; axis < 2; axis++) {
        glTexGeni(GL_S + axis, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
        glEnable(GL_TEXTURE_GEN_S + axis);
    }
    place(KNOT, 0, 1.66f, 0, 1, 18);
    glPopAttrib();
}

static void red_ring(void) {
    glPushAttrib(GL_LIGHTING_BIT);
    light_in(0.9f, 0.13f, 0.16f, 1);
    place(RING, -3.7f, 1.09f, 0.2f, 0.8f, 42);
    glPopAttrib();
}

static void ball_in_a_cage(void) {
    glPushAttrib(GL_LIGHTING_BIT);
    light_in(0.05f, 0.65f, 0.8f, 1);
    place(BALL, 3.7f, 1.15f, 0.2f, 0.72f, 0);

    glPushAttrib(GL_POLYGON_BIT | GL_LINE_BIT | GL_LIGHTING_BIT);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glLineWidth(2);
    glMaterialfv(GL_FRONT, GL_EMISSION, (GLfloat[]){0.35f, 0.45f, 0.45f, 1});
    place(COARSE_BALL, 3.7f, 1.15f, 0.2f, 1.15f, 8);
    glPopAttrib();

    place(BALL, 2.1f, 0.3f, 2.3f, 0.3f, 0); /* Solid again, and still blue. */
    glPopAttrib();
}

static void objects(void) {
    golden_knot();
    red_ring();
    ball_in_a_cage();
}

/* Marks in the stencil buffer where the objects hide the floor from the sun. */
static void mark_shadows(const GLfloat *sun) {
    glPushAttrib(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_ALWAYS, 1, 1);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    glPushMatrix();
    glMultMatrixf((GLfloat[]){1, 0, 0, 0, -sun[0] / sun[1], 0, -sun[2] / sun[1], 0, 0, 0, 1, 0, 0, 0, 0, 1});
    objects();
    glPopMatrix();
    glPopAttrib();
}

static void polished_floor(void) {
    static const GLfloat corners[] = {-15, -15, -60, 0, -60, -15, 3, -60, 0, 12, 15, 3, 60, 0, 12, 15, -15, 60, 0, -60};
    glPushAttrib(GL_ENABLE_BIT | GL_TEXTURE_BIT | GL_FOG_BIT | GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT |
                 GL_CURRENT_BIT);
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glInterleavedArrays(GL_T2F_V3F, 0, corners);
    glEnable(GL_TEXTURE_2D);
    glBindTexture(GL_TEXTURE_2D, TILES);
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_EXP2);
    glFogf(GL_FOG_DENSITY, 0.062f);
    glFogfv(GL_FOG_COLOR, HAZE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glEnable(GL_STENCIL_TEST);
    for (int is_shaded = 0; is_shaded < 2; is_shaded++) {
        glStencilFunc(GL_EQUAL, is_shaded, 1);
        glColor4f(1 - 0.7f * is_shaded, 1 - 0.68f * is_shaded, 1 - 0.6f * is_shaded, 0.72f);
        glDrawArrays(GL_QUADS, 0, 4);
    }
    glPopClientAttrib();
    glPopAttrib();
}

static void lit_objects(const GLfloat *sun, int is_mirrored) {
    glPushMatrix();
    glScalef(1, is_mirrored ? -1 : 1, 1);
    glLightfv(GL_LIGHT0, GL_POSITION, sun);
    glLightfv(GL_LIGHT1, GL_POSITION, (GLfloat[]){3, -0.5f, 1, 0});
    glLightfv(GL_LIGHT1, GL_DIFFUSE, (GLfloat[]){0.3f, 0.3f, 0.4f, 1});
    objects();
    glPopMatrix();
}

/* The accumulation buffer averages many views, each shifted a little, which smooths the edges and softens the shadows.
 */
static void draw_still_life(int width, int height) {
    enum { VIEWS = 24 };
    define_surface(KNOT, knot_vertex, 280, 28);
    define_surface(RING, ring_vertex, 96, 56);
    define_surface(BALL, ball_vertex, 48, 96);
    define_surface(COARSE_BALL, ball_vertex, 8, 14);
    define_texture(SKY_MAP, sky_texel);
    define_texture(TILES, tile_texel);

    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_NORMALIZE);
    glClearColor(HAZE[0], HAZE[1], HAZE[2], 1);
    for (int view = 0; view < VIEWS; view++) {
        const double x = (view + 0.5) / VIEWS - 0.5, y = fmod(view * 0.618034, 1) - 0.5, top = 0.21;
        const GLfloat sun[] = {-2.5 + 0.9 * x, 6, 3.2 + 0.9 * y, 0};
        glMatrixMode(GL_PROJECTION);
        glLoadIdentity();
        glTranslated(2 * x / width, 2 * y / height, 0);
        glFrustum(-top * width / height, top * width / height, -top, top, 1, 100);
        glMatrixMode(GL_MODELVIEW);
        glLoadIdentity();
        glTranslatef(0, -1.05f, -13);
        glRotatef(14, 1, 0, 0);

        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        lit_objects(sun, 1);
        mark_shadows(sun);
        polished_floor();
        lit_objects(sun, 0);
        glAccum(view ? GL_ACCUM : GL_LOAD, 1.0f / VIEWS);
    }
    glAccum(GL_RETURN, 1);
    glPopAttrib();
}
