/* Draws seeded scenes with random fixed-function state, and writes their RGBA bytes one after the other.
 *
 *     random_scenes FIRST COUNT FILE
 *
 * It leaves out what implementations may do very differently: antialiasing, multisampling, and sharp minified textures.
 */

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#include <GL/osmesa.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 96, DRAWS = 3, UNITS = 2 };

static unsigned long long seed;

static float between(float low, float high) {
    seed = seed * 6364136223846793005ull + 1442695040888963407ull;
    return low + (high - low) * (seed >> 40) / 16777216.f;
}

static int one_in(int count) { return between(0, count) < 1; }

#define PICK(...) pick((const GLenum[]){__VA_ARGS__}, sizeof((const GLenum[]){__VA_ARGS__}) / sizeof(GLenum))
static GLenum pick(const GLenum *choices, int count) { return choices[(int)between(0, count) % count]; }

/* Valid until the next call. */
static GLfloat *four(float low, float high) {
    static GLfloat values[4];
    for (int i = 0; i < 4; i++) values[i] = between(low, high);
    return values;
}

static int enable_one_in(int count, GLenum capability) { return one_in(count) && (glEnable(capability), 1); }

static GLenum comparison(void) { return PICK(GL_LESS, GL_LEQUAL, GL_GREATER, GL_GEQUAL, GL_ALWAYS); }

static void choose_lighting(void) {
    for (GLenum light = GL_LIGHT0; light < GL_LIGHT3; light++) {
        if (!enable_one_in(light == GL_LIGHT0 ? 1 : 2, light)) continue;
        glLightfv(light, GL_AMBIENT, four(0, 0.2f));
        glLightfv(light, GL_DIFFUSE, four(0, 1));
        glLightfv(light, GL_SPECULAR, four(0, 1));
        GLfloat *position = four(-3, 3);
        position[3] = one_in(2);
        glLightfv(light, GL_POSITION, position);
        if (!position[3]) continue;
        glLightf(light, GL_LINEAR_ATTENUATION, between(0, 0.2f));
        glLightf(light, GL_SPOT_CUTOFF, one_in(3) ? 70 : 180);
        glLightf(light, GL_SPOT_EXPONENT, between(0, 4));
    }
    for (GLenum face = GL_FRONT; face <= GL_BACK; face++) {
        glMaterialfv(face, GL_AMBIENT_AND_DIFFUSE, four(0.2f, 1));
        glMaterialfv(face, GL_SPECULAR, four(0, 1));
        glMaterialfv(face, GL_EMISSION, four(0, 0.2f));
        glMaterialf(face, GL_SHININESS, between(1, 30));
    }
    glColorMaterial(GL_FRONT_AND_BACK, PICK(GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION, GL_AMBIENT_AND_DIFFUSE));
    enable_one_in(2, GL_COLOR_MATERIAL);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, one_in(2));
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, one_in(2));
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, PICK(GL_SINGLE_COLOR, GL_SEPARATE_SPECULAR_COLOR));
}

static void choose_images(GLenum target) {
    enum { SIDE = 16 };
    static GLubyte texels[SIDE * SIDE * SIDE * 4];
    const GLenum format =
        PICK(GL_RGBA8, GL_RGBA8, GL_RGB8, GL_ALPHA8, GL_LUMINANCE8, GL_LUMINANCE8_ALPHA8, GL_INTENSITY8);
    const GLfloat *phases = four(0, 6);
    for (int level = 0, side = SIDE; side > 0; level++, side /= 2) {
        for (int i = 0; i < side * side * side * 4; i++) {
            const int x = i / 4 % side, y = i / 4 / side % side, z = i / 4 / side / side;
            const float turns = (x + 0.5f + (i % 2 ? y + 0.5f : z - y)) / side;
            texels[i] = 128 + (80 >> level) * sinf(6.2831853f * turns + phases[i % 4]) + 6 * level;
        }
        const GLenum type = GL_UNSIGNED_BYTE;
        if (target == GL_TEXTURE_1D) glTexImage1D(target, level, format, side, 0, GL_RGBA, type, texels);
        if (target == GL_TEXTURE_2D) glTexImage2D(target, level, format, side, side, 0, GL_RGBA, type, texels);
        if (target == GL_TEXTURE_3D) glTexImage3D(target, level, format, side, side, side, 0, GL_RGBA, type, texels);
        for (int face = 0; face < 6 && target == GL_TEXTURE_CUBE_MAP; face++) {
            const GLubyte *layer = texels + face % side * side * side * 4;
            glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, level, format, side, side, 0, GL_RGBA, type, layer);
        }
    }
}

static void choose_environment(void) {
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, PICK(GL_MODULATE, GL_REPLACE, GL_BLEND, GL_ADD, GL_COMBINE));
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, four(0, 1));
    for (GLenum name = GL_COMBINE_RGB; name <= GL_COMBINE_ALPHA; name++)
        glTexEnvi(GL_TEXTURE_ENV, name,
                  PICK(GL_REPLACE, GL_MODULATE, GL_ADD, GL_ADD_SIGNED, GL_INTERPOLATE, GL_SUBTRACT));
    for (int i = 0; i < 3; i++) {
        glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_RGB + i, PICK(GL_TEXTURE, GL_CONSTANT, GL_PRIMARY_COLOR, GL_PREVIOUS));
        glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_ALPHA + i, PICK(GL_TEXTURE, GL_CONSTANT, GL_PRIMARY_COLOR, GL_PREVIOUS));
        glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND0_RGB + i, PICK(GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_SRC_ALPHA));
        glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND0_ALPHA + i, PICK(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA));
    }
}

static void choose_texture(void) {
    const GLenum target = PICK(GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP);
    glEnable(target);
    choose_images(target);
    const GLenum filter = PICK(GL_LINEAR, GL_LINEAR, GL_NEAREST);
    const GLenum mipmapped = filter == GL_LINEAR ? PICK(GL_LINEAR_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR) : GL_NEAREST;
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filter);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, one_in(2) ? filter : mipmapped);
    glTexParameterfv(target, GL_TEXTURE_BORDER_COLOR, four(0, 1));
    for (int i = 0; i < 3; i++) {
        const GLenum wrap = PICK(GL_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER, GL_MIRRORED_REPEAT);
        const GLenum name = i == 2 ? GL_TEXTURE_WRAP_R : GL_TEXTURE_WRAP_S + i;
        glTexParameteri(target, name, target == GL_TEXTURE_CUBE_MAP ? GL_CLAMP_TO_EDGE : wrap);
        if (!enable_one_in(5, GL_TEXTURE_GEN_S + i)) continue;
        const GLenum mode = PICK(GL_OBJECT_LINEAR, GL_EYE_LINEAR, GL_NORMAL_MAP, GL_REFLECTION_MAP, GL_SPHERE_MAP);
        glTexGeni(GL_S + i, GL_TEXTURE_GEN_MODE, i == 2 && mode == GL_SPHERE_MAP ? GL_EYE_LINEAR : mode);
        glTexGenfv(GL_S + i, GL_OBJECT_PLANE, four(-1, 1));
        glTexGenfv(GL_S + i, GL_EYE_PLANE, four(-1, 1));
    }
    choose_environment();
}

static void choose_fragment_operations(void) {
    if (enable_one_in(5, GL_SCISSOR_TEST)) glScissor(13, 6, 70, 81);
    if (enable_one_in(5, GL_ALPHA_TEST)) glAlphaFunc(PICK(GL_LESS, GL_GREATER), 0.5f);
    if (enable_one_in(2, GL_DEPTH_TEST)) glDepthFunc(PICK(GL_LESS, GL_LEQUAL));
    if (enable_one_in(4, GL_STENCIL_TEST)) {
        glStencilFunc(comparison(), 1, 3);
        const GLenum fail = PICK(GL_KEEP, GL_INCR, GL_INVERT), pass = PICK(GL_REPLACE, GL_INCR, GL_DECR_WRAP);
        glStencilOp(fail, GL_KEEP, pass);
    }
    if (enable_one_in(2, GL_BLEND)) {
        GLenum factors[4];
        for (int i = 0; i < 4; i++)
            factors[i] = PICK(GL_ZERO, GL_ONE, GL_SRC_COLOR, GL_ONE_MINUS_DST_COLOR, GL_SRC_ALPHA,
                              GL_ONE_MINUS_SRC_ALPHA, GL_DST_ALPHA, GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_ALPHA);
        glBlendFuncSeparate(factors[0], factors[1], factors[2], factors[3]);
        glBlendEquation(PICK(GL_FUNC_ADD, GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX));
        glBlendColor(0.2f, 0.5f, 0.9f, 0.3f);
    }
    if (one_in(8)) glColorMask(1, 0, 1, 1);
}

static void choose_state(void) {
    glLoadIdentity();
    if (enable_one_in(2, GL_LIGHTING)) choose_lighting();
    glTranslatef(0, 0, -2.5f);
    glRotatef(between(0, 360), 1, 2, 3);
    glScalef(between(0.7f, 1.5f), 1, 1);
    glEnable(GL_NORMALIZE);
    if (enable_one_in(5, GL_CLIP_PLANE1)) glClipPlane(GL_CLIP_PLANE1, (GLdouble[]){1, between(-1, 1), 0.3, 0.4});
    for (int unit = 0; unit < UNITS; unit++)
        if (one_in(2 + unit)) glActiveTexture(GL_TEXTURE0 + unit), choose_texture();
    if (enable_one_in(4, GL_FOG)) {
        glFogi(GL_FOG_MODE, PICK(GL_LINEAR, GL_EXP, GL_EXP2));
        glFogi(GL_FOG_COORD_SRC, PICK(GL_FOG_COORD, GL_FRAGMENT_DEPTH));
        glFogf(GL_FOG_DENSITY, 0.4f), glFogf(GL_FOG_END, 4), glFogfv(GL_FOG_COLOR, four(0, 1));
    }
    glDisable(GL_COLOR_SUM); /* Mesa's glPopAttrib leaves it on. */
    if (!glIsEnabled(GL_LIGHTING)) enable_one_in(5, GL_COLOR_SUM);
    /* Mesa does not clamp the colour sum before fog, as section 3.9 asks. */
    if (glIsEnabled(GL_FOG)) glDisable(GL_COLOR_SUM), glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SINGLE_COLOR);
    if (enable_one_in(5, GL_CULL_FACE)) glCullFace(PICK(GL_FRONT, GL_BACK));
    glShadeModel(PICK(GL_SMOOTH, GL_SMOOTH, GL_FLAT));
    glPointSize(floorf(between(1, 7)));
    choose_fragment_operations();
}

static void draw_primitive(void) {
    const GLenum mode = PICK(GL_POINTS, GL_LINES, GL_LINE_STRIP, GL_TRIANGLES, GL_TRIANGLES, GL_TRIANGLES,
                             GL_TRIANGLE_STRIP, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN);
    /* Mesa draws the part of a wide point that is in view; the specification drops it with its centre. */
    const float reach = mode == GL_POINTS ? 0.5f : 1.4f;
    glBegin(mode);
    for (int i = 0; i < 6; i++) {
        glColor4fv(four(0, 1));
        glSecondaryColor3fv(four(0, 0.4f));
        glNormal3fv(four(-1, 1));
        glFogCoordf(between(0, 4));
        for (int unit = 0; unit < UNITS; unit++) glMultiTexCoord3fv(GL_TEXTURE0 + unit, four(-0.5f, 1.5f));
        glVertex3fv(four(-reach, reach));
    }
    glEnd();
}

int main(int count, char **arguments) {
    static GLubyte pixels[SIZE * SIZE * 4];
    FILE *file = count == 4 ? fopen(arguments[3], "wb") : NULL;
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 0, NULL);
    if (!file || !context || !OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, SIZE, SIZE)) {
        fputs("usage: random_scenes FIRST COUNT FILE, with a file that can be written\n", stderr);
        return 1;
    }
    puts((const char *)glGetString(GL_RENDERER));
    glMatrixMode(GL_PROJECTION), glFrustum(-0.6, 0.6, -0.6, 0.6, 1.3, 4), glMatrixMode(GL_MODELVIEW);
    glClearColor(0.2f, 0.4f, 0.6f, 0.8f);
    for (int first = atoi(arguments[1]), scene = first; scene < first + atoi(arguments[2]); scene++) {
        seed = scene * 0x9e3779b97f4a7c15ull;
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        for (int draw = 0; draw < DRAWS; draw++) {
            glPushAttrib(GL_ALL_ATTRIB_BITS);
            choose_state();
            draw_primitive();
            glPopAttrib();
        }
        glFinish();
        if (glGetError() != GL_NO_ERROR || fwrite(pixels, sizeof pixels, 1, file) != 1) {
            fprintf(stderr, "random_scenes: scene %d has failed\n", scene);
            return 1;
        }
    }
    OSMesaDestroyContext(context);
    return fclose(file) != 0;
}
