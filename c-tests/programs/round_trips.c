/* For each attribute bit: set everything, push the bit, change everything, pop. Exactly the bit's variables are back.
 * The groups are those of the state tables of the OpenGL 1.5 specification. */

#include "check.h"

/* The server's mask, with the client's above it. */
typedef unsigned long long Groups;
#define CLIENT(bit) ((Groups)(bit) << 32)
#define PIXEL_STORE CLIENT(GL_CLIENT_PIXEL_STORE_BIT)
#define VERTEX_ARRAY CLIENT(GL_CLIENT_VERTEX_ARRAY_BIT)
#define NO_GROUP 0

typedef struct {
    int count;
    struct {
        const char *query;
        Groups groups;
        GLfloat v[128];
    } variables[400];
} Snapshot;

/* The functions below either read each variable into `reading`, or give it the first or the second of two values. */
static Snapshot *reading;
static int second;

static GLfloat *next_variable(const char *query, Groups groups) {
    int at = reading->count++;
    reading->variables[at].query = query;
    reading->variables[at].groups = groups;
    return reading->variables[at].v;
}

#define OR(a, b) (second ? (b) : (a))
#define VECTOR (GLfloat[]){OR(0.25f, 0.5f), OR(0.5f, 0.75f), OR(0.75f, 0.25f), 1}
#define NAMED(name, groups, query, change) \
    do { \
        GLfloat *v = reading ? next_variable(name, groups) : NULL; \
        if (v) \
            query; \
        else \
            change; \
    } while (0)
#define STATE(groups, query, change) NAMED(#query, groups, query, change)
#define GET(groups, name, change) NAMED(#name, groups, glGetFloatv(name, v), change)
#define FLAG(groups, name) NAMED(#name, (groups) | GL_ENABLE_BIT, *v = glIsEnabled(name), OR(glEnable, glDisable)(name))
#define ARRAY(name) \
    NAMED(#name, VERTEX_ARRAY, *v = glIsEnabled(name), OR(glEnableClientState, glDisableClientState)(name))
#define SET_BY(groups, command, name, value) NAMED(#name, groups, glGetFloatv(name, v), command(name, value))
#define WITH_THE_ABOVE (void)0

static void vertices(void) {
    GET(GL_CURRENT_BIT, GL_CURRENT_COLOR, glColor4fv(VECTOR));
    GET(GL_CURRENT_BIT, GL_CURRENT_INDEX, glIndexi(OR(2, 3)));
    GET(GL_CURRENT_BIT, GL_CURRENT_NORMAL, glNormal3fv(VECTOR));
    GET(GL_CURRENT_BIT, GL_CURRENT_TEXTURE_COORDS, glTexCoord4fv(VECTOR));
    GET(GL_CURRENT_BIT, GL_CURRENT_SECONDARY_COLOR, NEWER(glSecondaryColor3fv)(VECTOR));
    GET(GL_CURRENT_BIT, GL_CURRENT_FOG_COORD, NEWER(glFogCoordf)(OR(2, 3)));
    GET(GL_CURRENT_BIT, GL_EDGE_FLAG, glEdgeFlag(second));
    GET(GL_CURRENT_BIT, GL_CURRENT_RASTER_POSITION, NEWER(glWindowPos2i)(OR(2, 3), 4));
    GET(GL_CURRENT_BIT, GL_CURRENT_RASTER_COLOR, WITH_THE_ABOVE);
    GET(GL_CURRENT_BIT, GL_CURRENT_RASTER_TEXTURE_COORDS, WITH_THE_ABOVE);

    GET(GL_VIEWPORT_BIT, GL_VIEWPORT, glViewport(1, 2, OR(3, 4), 5));
    GET(GL_VIEWPORT_BIT, GL_DEPTH_RANGE, glDepthRange(0.25, OR(0.5, 0.75)));
    GET(GL_TRANSFORM_BIT, GL_MATRIX_MODE, glMatrixMode(OR(GL_PROJECTION, GL_TEXTURE)));
    GLdouble plane[4] = {OR(2, 3), 0, 0, 1};
    STATE(GL_TRANSFORM_BIT, (glGetClipPlane(GL_CLIP_PLANE5, plane), *v = *plane), glClipPlane(GL_CLIP_PLANE5, plane));
    FLAG(GL_TRANSFORM_BIT, GL_CLIP_PLANE5);
    FLAG(GL_TRANSFORM_BIT, GL_NORMALIZE);
    FLAG(GL_TRANSFORM_BIT, GL_RESCALE_NORMAL);

    GET(GL_EVAL_BIT, GL_MAP1_GRID_DOMAIN, glMapGrid1f(OR(2, 3), 0, OR(2, 3)));
    GET(GL_EVAL_BIT, GL_MAP1_GRID_SEGMENTS, WITH_THE_ABOVE);
    GET(GL_EVAL_BIT, GL_MAP2_GRID_DOMAIN, glMapGrid2f(4, 0, 1, OR(2, 3), 0, OR(2, 3)));
    GET(GL_EVAL_BIT, GL_MAP2_GRID_SEGMENTS, WITH_THE_ABOVE);
    FLAG(GL_EVAL_BIT, GL_AUTO_NORMAL);
    FLAG(GL_EVAL_BIT, GL_MAP1_VERTEX_3);
    FLAG(GL_EVAL_BIT, GL_MAP2_COLOR_4);
    STATE(NO_GROUP, glGetMapfv(GL_MAP1_INDEX, GL_COEFF, v), glMap1f(GL_MAP1_INDEX, 0, 1, 1, 2, (VECTOR)));
    GET(GL_LIST_BIT, GL_LIST_BASE, glListBase(OR(2, 3)));
}

static void coloring(void) {
    GET(GL_LIGHTING_BIT, GL_SHADE_MODEL, glShadeModel(OR(GL_FLAT, GL_SMOOTH)));
    GET(GL_LIGHTING_BIT, GL_COLOR_MATERIAL_FACE, glColorMaterial(OR(GL_FRONT, GL_BACK), OR(GL_EMISSION, GL_SPECULAR)));
    GET(GL_LIGHTING_BIT, GL_COLOR_MATERIAL_PARAMETER, WITH_THE_ABOVE);
    STATE(GL_LIGHTING_BIT, glGetMaterialfv(GL_BACK, GL_DIFFUSE, v), glMaterialfv(GL_BACK, GL_DIFFUSE, (VECTOR)));
    STATE(GL_LIGHTING_BIT, glGetMaterialfv(GL_FRONT, GL_SHININESS, v), glMaterialf(GL_FRONT, GL_SHININESS, OR(2, 3)));
    STATE(GL_LIGHTING_BIT, glGetLightfv(GL_LIGHT0, GL_AMBIENT, v), glLightfv(GL_LIGHT0, GL_AMBIENT, (VECTOR)));
    STATE(GL_LIGHTING_BIT, glGetLightfv(GL_LIGHT7, GL_POSITION, v), glLightfv(GL_LIGHT7, GL_POSITION, (VECTOR)));
    STATE(GL_LIGHTING_BIT, glGetLightfv(GL_LIGHT3, GL_SPOT_CUTOFF, v), glLightf(GL_LIGHT3, GL_SPOT_CUTOFF, OR(2, 3)));
    SET_BY(GL_LIGHTING_BIT, glLightModelfv, GL_LIGHT_MODEL_AMBIENT, (VECTOR));
    SET_BY(GL_LIGHTING_BIT, glLightModeli, GL_LIGHT_MODEL_LOCAL_VIEWER, !second);
    SET_BY(GL_LIGHTING_BIT, glLightModeli, GL_LIGHT_MODEL_TWO_SIDE, !second);
    SET_BY(GL_LIGHTING_BIT, glLightModeli, GL_LIGHT_MODEL_COLOR_CONTROL,
           OR(GL_SEPARATE_SPECULAR_COLOR, GL_SINGLE_COLOR));
    FLAG(GL_LIGHTING_BIT, GL_LIGHTING);
    FLAG(GL_LIGHTING_BIT, GL_LIGHT7);
    FLAG(GL_LIGHTING_BIT, GL_COLOR_MATERIAL);

    SET_BY(GL_FOG_BIT, glFogfv, GL_FOG_COLOR, (VECTOR));
    SET_BY(GL_FOG_BIT, glFogf, GL_FOG_DENSITY, OR(2, 3));
    SET_BY(GL_FOG_BIT, glFogf, GL_FOG_START, OR(2, 3));
    SET_BY(GL_FOG_BIT, glFogf, GL_FOG_END, OR(4, 5));
    SET_BY(GL_FOG_BIT, glFogf, GL_FOG_INDEX, OR(2, 3));
    SET_BY(GL_FOG_BIT, glFogi, GL_FOG_MODE, OR(GL_LINEAR, GL_EXP2));
    FLAG(GL_FOG_BIT, GL_FOG);
}

static void rasterization(void) {
    GET(GL_POINT_BIT, GL_POINT_SIZE, glPointSize(OR(2, 3)));
    SET_BY(GL_POINT_BIT, NEWER(glPointParameterfv), GL_POINT_DISTANCE_ATTENUATION, (VECTOR));
    FLAG(GL_POINT_BIT, GL_POINT_SMOOTH);
    GET(GL_LINE_BIT, GL_LINE_WIDTH, glLineWidth(OR(2, 3)));
    GET(GL_LINE_BIT, GL_LINE_STIPPLE_REPEAT, glLineStipple(OR(2, 3), OR(4, 5)));
    GET(GL_LINE_BIT, GL_LINE_STIPPLE_PATTERN, WITH_THE_ABOVE);
    FLAG(GL_LINE_BIT, GL_LINE_SMOOTH);
    FLAG(GL_LINE_BIT, GL_LINE_STIPPLE);
    GET(GL_POLYGON_BIT, GL_CULL_FACE_MODE, glCullFace(OR(GL_FRONT, GL_FRONT_AND_BACK)));
    GET(GL_POLYGON_BIT, GL_FRONT_FACE, glFrontFace(OR(GL_CW, GL_CCW)));
    GET(GL_POLYGON_BIT, GL_POLYGON_MODE, glPolygonMode(GL_BACK, OR(GL_LINE, GL_POINT)));
    GET(GL_POLYGON_BIT, GL_POLYGON_OFFSET_FACTOR, glPolygonOffset(OR(2, 3), OR(4, 5)));
    GET(GL_POLYGON_BIT, GL_POLYGON_OFFSET_UNITS, WITH_THE_ABOVE);
    FLAG(GL_POLYGON_BIT, GL_CULL_FACE);
    FLAG(GL_POLYGON_BIT, GL_POLYGON_SMOOTH);
    FLAG(GL_POLYGON_BIT, GL_POLYGON_STIPPLE);
    FLAG(GL_POLYGON_BIT, GL_POLYGON_OFFSET_FILL);
    FLAG(GL_POLYGON_BIT, GL_POLYGON_OFFSET_LINE);
    FLAG(GL_POLYGON_BIT, GL_POLYGON_OFFSET_POINT);
    GET(GL_MULTISAMPLE_BIT, GL_SAMPLE_COVERAGE_VALUE, NEWER(glSampleCoverage)(OR(0.25f, 0.5f), !second));
    GET(GL_MULTISAMPLE_BIT, GL_SAMPLE_COVERAGE_INVERT, WITH_THE_ABOVE);
    FLAG(GL_MULTISAMPLE_BIT, GL_SAMPLE_ALPHA_TO_COVERAGE);
    FLAG(GL_MULTISAMPLE_BIT, GL_MULTISAMPLE);

    /* Whatever the pixel store is, these bytes give the same pattern, and its middle is read back as such a byte. */
    GLubyte stipple[512];
    memset(stipple, OR(0, 255), sizeof stipple);
    STATE(GL_POLYGON_STIPPLE_BIT, (glGetPolygonStipple(stipple), *v = stipple[64]), glPolygonStipple(stipple));
}

static void texturing(void) {
    const GLenum env = GL_TEXTURE_ENV, line = GL_TEXTURE_1D;
    GET(GL_TEXTURE_BIT, GL_TEXTURE_BINDING_2D, glBindTexture(GL_TEXTURE_2D, OR(2, 3)));
    GET(GL_TEXTURE_BIT, GL_TEXTURE_BINDING_CUBE_MAP, glBindTexture(GL_TEXTURE_CUBE_MAP, OR(4, 5)));
    STATE(GL_TEXTURE_BIT, glGetTexParameterfv(line, GL_TEXTURE_MIN_FILTER, v),
          glTexParameteri(line, GL_TEXTURE_MIN_FILTER, OR(GL_LINEAR, GL_NEAREST)));
    STATE(GL_TEXTURE_BIT, glGetTexParameterfv(line, GL_TEXTURE_BORDER_COLOR, v),
          glTexParameterfv(line, GL_TEXTURE_BORDER_COLOR, (VECTOR)));
    STATE(NO_GROUP, glGetTexLevelParameterfv(line, 0, GL_TEXTURE_WIDTH, v),
          glTexImage1D(line, 0, GL_RGB, OR(2, 4), 0, GL_RGB, GL_FLOAT, NULL));
    STATE(GL_TEXTURE_BIT, glGetTexEnvfv(env, GL_TEXTURE_ENV_MODE, v),
          glTexEnvi(env, GL_TEXTURE_ENV_MODE, OR(GL_DECAL, GL_ADD)));
    STATE(GL_TEXTURE_BIT, glGetTexEnvfv(env, GL_TEXTURE_ENV_COLOR, v), glTexEnvfv(env, GL_TEXTURE_ENV_COLOR, (VECTOR)));
    STATE(GL_TEXTURE_BIT, glGetTexGenfv(GL_T, GL_EYE_PLANE, v), glTexGenfv(GL_T, GL_EYE_PLANE, (VECTOR)));
    STATE(GL_TEXTURE_BIT, glGetTexGenfv(GL_S, GL_TEXTURE_GEN_MODE, v),
          glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, OR(GL_SPHERE_MAP, GL_OBJECT_LINEAR)));
    FLAG(GL_TEXTURE_BIT, GL_TEXTURE_1D);
    FLAG(GL_TEXTURE_BIT, GL_TEXTURE_2D);
    FLAG(GL_TEXTURE_BIT, GL_TEXTURE_GEN_Q);

    NEWER(glActiveTexture)(GL_TEXTURE1);
    GET(GL_TEXTURE_BIT, GL_TEXTURE_BINDING_3D, glBindTexture(GL_TEXTURE_3D, OR(6, 7)));
    FLAG(GL_TEXTURE_BIT, GL_TEXTURE_3D);
    NEWER(glActiveTexture)(GL_TEXTURE0);
}

static void fragments(void) {
    GET(GL_SCISSOR_BIT, GL_SCISSOR_BOX, glScissor(1, 2, OR(3, 4), 5));
    FLAG(GL_SCISSOR_BIT, GL_SCISSOR_TEST);
    GET(GL_STENCIL_BUFFER_BIT, GL_STENCIL_FUNC, glStencilFunc(OR(GL_LESS, GL_EQUAL), OR(2, 3), OR(4, 5)));
    GET(GL_STENCIL_BUFFER_BIT, GL_STENCIL_REF, WITH_THE_ABOVE);
    GET(GL_STENCIL_BUFFER_BIT, GL_STENCIL_VALUE_MASK, WITH_THE_ABOVE);
    GET(GL_STENCIL_BUFFER_BIT, GL_STENCIL_FAIL,
        glStencilOp(OR(GL_INCR, GL_DECR), OR(GL_ZERO, GL_INCR), OR(GL_DECR, GL_ZERO)));
    GET(GL_STENCIL_BUFFER_BIT, GL_STENCIL_PASS_DEPTH_FAIL, WITH_THE_ABOVE);
    GET(GL_STENCIL_BUFFER_BIT, GL_STENCIL_PASS_DEPTH_PASS, WITH_THE_ABOVE);
    GET(GL_STENCIL_BUFFER_BIT, GL_STENCIL_WRITEMASK, glStencilMask(OR(2, 3)));
    GET(GL_STENCIL_BUFFER_BIT, GL_STENCIL_CLEAR_VALUE, glClearStencil(OR(2, 3)));
    FLAG(GL_STENCIL_BUFFER_BIT, GL_STENCIL_TEST);
    GET(GL_DEPTH_BUFFER_BIT, GL_DEPTH_FUNC, glDepthFunc(OR(GL_EQUAL, GL_GREATER)));
    GET(GL_DEPTH_BUFFER_BIT, GL_DEPTH_WRITEMASK, glDepthMask(second));
    GET(GL_DEPTH_BUFFER_BIT, GL_DEPTH_CLEAR_VALUE, glClearDepth(OR(0.25, 0.5)));
    FLAG(GL_DEPTH_BUFFER_BIT, GL_DEPTH_TEST);
    GET(GL_ACCUM_BUFFER_BIT, GL_ACCUM_CLEAR_VALUE, glClearAccum(OR(0.25f, 0.5f), 0, 0, 1));

    GET(GL_COLOR_BUFFER_BIT, GL_ALPHA_TEST_FUNC, glAlphaFunc(OR(GL_LESS, GL_EQUAL), OR(0.25f, 0.5f)));
    GET(GL_COLOR_BUFFER_BIT, GL_ALPHA_TEST_REF, WITH_THE_ABOVE);
    GET(GL_COLOR_BUFFER_BIT, GL_BLEND_SRC, glBlendFunc(OR(GL_SRC_ALPHA, GL_DST_COLOR), OR(GL_ONE, GL_SRC_COLOR)));
    GET(GL_COLOR_BUFFER_BIT, GL_BLEND_DST, WITH_THE_ABOVE);
    GET(GL_COLOR_BUFFER_BIT, GL_BLEND_EQUATION, NEWER(glBlendEquation)(OR(GL_MIN, GL_MAX)));
    GET(GL_COLOR_BUFFER_BIT, GL_BLEND_COLOR, NEWER(glBlendColor)(OR(0.25f, 0.5f), 0, 0, 1));
    GET(GL_COLOR_BUFFER_BIT, GL_LOGIC_OP_MODE, glLogicOp(OR(GL_XOR, GL_AND)));
    GET(GL_COLOR_BUFFER_BIT, GL_DRAW_BUFFER, glDrawBuffer(OR(GL_NONE, GL_FRONT_LEFT)));
    GET(GL_COLOR_BUFFER_BIT, GL_COLOR_WRITEMASK, glColorMask(second, 0, 1, 0));
    GET(GL_COLOR_BUFFER_BIT, GL_INDEX_WRITEMASK, glIndexMask(OR(2, 3)));
    GET(GL_COLOR_BUFFER_BIT, GL_COLOR_CLEAR_VALUE, glClearColor(OR(0.25f, 0.5f), 0, 0, 1));
    GET(GL_COLOR_BUFFER_BIT, GL_INDEX_CLEAR_VALUE, glClearIndex(OR(2, 3)));
    FLAG(GL_COLOR_BUFFER_BIT, GL_ALPHA_TEST);
    FLAG(GL_COLOR_BUFFER_BIT, GL_BLEND);
    FLAG(GL_COLOR_BUFFER_BIT, GL_DITHER);
    FLAG(GL_COLOR_BUFFER_BIT, GL_COLOR_LOGIC_OP);
    FLAG(GL_COLOR_BUFFER_BIT, GL_INDEX_LOGIC_OP);

    SET_BY(GL_HINT_BIT, glHint, GL_FOG_HINT, OR(GL_NICEST, GL_FASTEST));
    SET_BY(GL_HINT_BIT, glHint, GL_LINE_SMOOTH_HINT, OR(GL_NICEST, GL_FASTEST));
    SET_BY(GL_HINT_BIT, glHint, GL_PERSPECTIVE_CORRECTION_HINT, OR(GL_NICEST, GL_FASTEST));
}

static void pixels(void) {
    SET_BY(GL_PIXEL_MODE_BIT, glPixelTransferi, GL_MAP_COLOR, !second);
    SET_BY(GL_PIXEL_MODE_BIT, glPixelTransferi, GL_INDEX_SHIFT, OR(2, 3));
    SET_BY(GL_PIXEL_MODE_BIT, glPixelTransferf, GL_RED_SCALE, OR(2, 3));
    SET_BY(GL_PIXEL_MODE_BIT, glPixelTransferf, GL_DEPTH_BIAS, OR(2, 3));
    GET(GL_PIXEL_MODE_BIT, GL_ZOOM_X, glPixelZoom(OR(2, 3), OR(4, 5)));
    GET(GL_PIXEL_MODE_BIT, GL_ZOOM_Y, WITH_THE_ABOVE);
    GET(GL_PIXEL_MODE_BIT, GL_READ_BUFFER, glReadBuffer(OR(GL_LEFT, GL_FRONT_LEFT)));
    STATE(NO_GROUP, glGetPixelMapfv(GL_PIXEL_MAP_R_TO_R, v), glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 2, (VECTOR)));

    SET_BY(PIXEL_STORE, glPixelStorei, GL_UNPACK_ALIGNMENT, OR(1, 2));
    SET_BY(PIXEL_STORE, glPixelStorei, GL_UNPACK_ROW_LENGTH, OR(40, 48));
    SET_BY(PIXEL_STORE, glPixelStorei, GL_UNPACK_SKIP_ROWS, OR(2, 3));
    SET_BY(PIXEL_STORE, glPixelStorei, GL_UNPACK_LSB_FIRST, !second);
    SET_BY(PIXEL_STORE, glPixelStorei, GL_PACK_ALIGNMENT, OR(1, 2));
    SET_BY(PIXEL_STORE, glPixelStorei, GL_PACK_SKIP_ROWS, OR(2, 3));
    SET_BY(PIXEL_STORE, glPixelStorei, GL_PACK_SWAP_BYTES, !second);
    SET_BY(PIXEL_STORE, glPixelStorei, GL_PACK_IMAGE_HEIGHT, OR(2, 3));
}

static void arrays(void) {
    static GLfloat memory[2][16];
    static GLuint hits[4];
    const GLenum type = OR(GL_SHORT, GL_INT);
#define POINTER(groups, name, change) NAMED(#name, groups, *v = pointer(name) == memory[0], change)
    POINTER(VERTEX_ARRAY, GL_VERTEX_ARRAY_POINTER, glVertexPointer(OR(2, 3), type, OR(16, 32), memory[second]));
    GET(VERTEX_ARRAY, GL_VERTEX_ARRAY_SIZE, WITH_THE_ABOVE);
    GET(VERTEX_ARRAY, GL_VERTEX_ARRAY_TYPE, WITH_THE_ABOVE);
    GET(VERTEX_ARRAY, GL_VERTEX_ARRAY_STRIDE, WITH_THE_ABOVE);
    POINTER(VERTEX_ARRAY, GL_NORMAL_ARRAY_POINTER, glNormalPointer(type, 0, memory[second]));
    POINTER(VERTEX_ARRAY, GL_COLOR_ARRAY_POINTER, glColorPointer(3, type, 0, memory[second]));
    POINTER(VERTEX_ARRAY, GL_INDEX_ARRAY_POINTER, glIndexPointer(type, 0, memory[second]));
    POINTER(VERTEX_ARRAY, GL_TEXTURE_COORD_ARRAY_POINTER, glTexCoordPointer(2, type, 0, memory[second]));
    POINTER(VERTEX_ARRAY, GL_EDGE_FLAG_ARRAY_POINTER, glEdgeFlagPointer(0, memory[second]));
    ARRAY(GL_VERTEX_ARRAY);
    ARRAY(GL_NORMAL_ARRAY);
    ARRAY(GL_COLOR_ARRAY);
    ARRAY(GL_INDEX_ARRAY);
    ARRAY(GL_TEXTURE_COORD_ARRAY);
    ARRAY(GL_EDGE_FLAG_ARRAY);
    GET(VERTEX_ARRAY, GL_ELEMENT_ARRAY_BUFFER_BINDING, NEWER(glBindBuffer)(GL_ELEMENT_ARRAY_BUFFER, OR(2, 3)));
    GET(NO_GROUP, GL_SELECTION_BUFFER_SIZE, glSelectBuffer(OR(2, 3), hits));
    POINTER(NO_GROUP, GL_FEEDBACK_BUFFER_POINTER, glFeedbackBuffer(4, OR(GL_3D, GL_3D_COLOR), memory[second]));
    GET(NO_GROUP, GL_FEEDBACK_BUFFER_TYPE, WITH_THE_ABOVE);
}

static void visit_all(void) { vertices(), coloring(), rasterization(), texturing(), fragments(), pixels(), arrays(); }

static void change_all(int to_second, Snapshot *result) {
    reading = NULL, second = to_second;
    visit_all();
    reading = memset(result, 0, sizeof *result);
    visit_all();
}

static Groups group;

static void round_trip(void) {
    static Snapshot pushed, changed, popped;
    change_all(0, &pushed);
    group >> 32 ? glPushClientAttrib(group >> 32) : glPushAttrib(group);
    change_all(1, &changed);
    group >> 32 ? glPopClientAttrib() : glPopAttrib();
    reading = memset(&popped, 0, sizeof popped);
    visit_all();

    int members = 0;
    for (int at = 0; at < popped.count; at++) {
        int is_member = (popped.variables[at].groups & group) != 0;
        const GLfloat *expected = (is_member ? &pushed : &changed)->variables[at].v;
        const char *fault = !memcmp(pushed.variables[at].v, changed.variables[at].v, sizeof popped.variables[at].v)
                                ? "did not change"
                            : !memcmp(popped.variables[at].v, expected, sizeof popped.variables[at].v) ? NULL
                            : is_member ? "was not restored"
                                        : "was touched";
        if (fault) printf("with the bit %#llx, %s %s\n", group, popped.variables[at].query, fault);
        CHECK(!fault);
        members += is_member;
    }
    CHECK(members > 0);
}

int main(void) {
    static const Groups groups[] = {
        GL_CURRENT_BIT,        GL_POINT_BIT,    GL_LINE_BIT,      GL_POLYGON_BIT,      GL_POLYGON_STIPPLE_BIT,
        GL_PIXEL_MODE_BIT,     GL_LIGHTING_BIT, GL_FOG_BIT,       GL_DEPTH_BUFFER_BIT, GL_ACCUM_BUFFER_BIT,
        GL_STENCIL_BUFFER_BIT, GL_VIEWPORT_BIT, GL_TRANSFORM_BIT, GL_ENABLE_BIT,       GL_COLOR_BUFFER_BIT,
        GL_HINT_BIT,           GL_EVAL_BIT,     GL_LIST_BIT,      GL_TEXTURE_BIT,      GL_SCISSOR_BIT,
        GL_MULTISAMPLE_BIT,    PIXEL_STORE,     VERTEX_ARRAY,
    };
    for (int at = 0; at < COUNT(groups); at++) {
        group = groups[at];
        RUN(round_trip);
    }
    printf("%d groups\n", passed_cases);
    group = GL_ALL_ATTRIB_BITS;
    RUN(round_trip);
    group = CLIENT(GL_CLIENT_ALL_ATTRIB_BITS);
    RUN(round_trip);
    return summary();
}
