/* Faults of the calling program. `mistakes CASE` makes one, and `mistakes CASE corrected` does the same job right.
 *
 * `//~ KIND: WORDS; WORDS` stands on the line of each finding, which must say those words, and `//^` on each other line
 * that it must point to. */

#include "check.h"

#include <glassbox.h>

static int right;
static const GLfloat corners[] = {-1, -1, 1, -1, 0, 1};
static const GLubyte colors[12], other_colors[12], texels[16];

static void triangle(void) {
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, corners);
}

static void enum_as_mask(void) {
    if (right) glPushAttrib(GL_TEXTURE_BIT);
    if (!right) glPushAttrib(GL_TEXTURE_ENV_MODE); //~ not-a-mask: GL_TEXTURE_ENV_MODE is no mask; GL_ACCUM_BUFFER_BIT | GL_ENABLE_BIT; GL_TEXTURE_BIT
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE); //~ leaked-state: GL_TEXTURE_ENV_MODE; GL_MODULATE; GL_REPLACE; GL_TEXTURE_BIT
    glPopAttrib();
}

static void enum_as_mask_in_a_variable(void) {
    GLbitfield mask = right ? GL_LIGHTING_BIT : GL_LIGHTING;
    glPushAttrib(mask); //~ not-a-mask: GL_LIGHTING is no mask; glPushAttrib(GL_LIGHTING_BIT)
    glPopAttrib();
    /* These sums are GL_LIGHT1 and GL_MODULATE, by chance. */
    for (mask = 0; mask < 2; mask++) {
        GLbitfield sum = mask ? GL_COLOR_BUFFER_BIT | GL_CURRENT_BIT : GL_ENABLE_BIT | GL_DEPTH_BUFFER_BIT;
        glPushAttrib(sum);
        glPopAttrib();
    }
}

static void server_bit_for_client_stack(void) {
    if (right) glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    if (!right) glPushClientAttrib(GL_ENABLE_BIT); //~ not-a-mask: GL_ENABLE_BIT; saves nothing; a mask for glPushAttrib
    glPopClientAttrib();
}

static void client_state_under_server_push(void) {
    glPushAttrib(GL_ALL_ATTRIB_BITS); //^
    if (right) glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1); //~ leaked-state: GL_UNPACK_ALIGNMENT; was 4; is 1; client state; glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT)
    glEnable(GL_BLEND);
    if (right) glPopClientAttrib();
    glPopAttrib();
}

static void leak_past_an_inner_push(void) {
    glPushAttrib(right ? GL_LIGHTING_BIT : GL_FOG_BIT);
    glLightf(GL_LIGHT2, GL_SPOT_CUTOFF, 45); //~ leaked-state: GL_SPOT_CUTOFF of GL_LIGHT2; was 180; is 45; GL_LIGHTING_BIT
    glPushAttrib(GL_LIGHTING_BIT);
    glLightf(GL_LIGHT2, GL_SPOT_CUTOFF, 10);
    glPopAttrib();
    glLineWidth(3);
    glLineWidth(1);
    glPopAttrib();
}

static void leak_of_a_texture_parameter(void) {
    glBindTexture(GL_TEXTURE_2D, 7);
    glPushAttrib(right ? GL_TEXTURE_BIT : GL_ENABLE_BIT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP); //~ leaked-state: GL_TEXTURE_WRAP_S of texture 7; GL_REPEAT; GL_CLAMP; GL_TEXTURE_BIT
    glPopAttrib();
}

static void leak_from_a_list(void) {
    glNewList(3, GL_COMPILE);
    glColor3f(1, 0, 0); //~ leaked-state: GL_CURRENT_COLOR; (1, 0, 0, 1); GL_CURRENT_BIT; display list 3
    glEndList();
    glPushAttrib(right ? GL_CURRENT_BIT : GL_COLOR_BUFFER_BIT);
    glCallList(3); //^
    glPopAttrib();
}

static void array_without_pointer(void) {
    triangle();
    glEnableClientState(GL_COLOR_ARRAY); //^
    if (right) glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors);
    glDrawArrays(GL_TRIANGLES, 0, 3); //~ array-without-pointer: GL_COLOR_ARRAY
}

static void texture_without_mipmaps(void) {
    glBindTexture(GL_TEXTURE_2D, 5); //^
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    if (right) glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
    glRectf(-1, -1, 1, 1); //~ incomplete-texture: texture 5; GL_NEAREST_MIPMAP_LINEAR; level 1 has no image
}

static void push_without_pop(void) {
    glPushAttrib(GL_FOG_BIT); //~ unpopped-push: the attribute stack; when the process ends
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS); //~ unpopped-push: the client attribute stack
    if (right) glPopClientAttrib(), glPopAttrib();
}

static void push_outlives_context(void) {
    Canvas canvas = open_canvas(SIDE, NULL);
    glMatrixMode(GL_PROJECTION);
    glPushMatrix(); //~ unbalanced-matrix-stack: the projection matrix stack; when the context ends
    if (right) glPopMatrix();
    close_canvas(canvas);
}

static void stack_grows_each_frame(void) {
    for (int frame = 0; frame < 5; frame++) {
        glPushAttrib(GL_CURRENT_BIT); //~ unpopped-push: grown in each of the last 3 frames
        fill(RED);
        if (right) glPopAttrib();
        glFinish();
    }
    while (integer(GL_ATTRIB_STACK_DEPTH)) glPopAttrib();
}

static void overflow(void) {
    glPushAttrib(GL_FOG_BIT); //^
    while (integer(GL_ATTRIB_STACK_DEPTH) < 16 - right) glPushAttrib(GL_LINE_BIT); //^
    glPushAttrib(GL_HINT_BIT); //~ stack-overflow: GL_STACK_OVERFLOW; mask = GL_HINT_BIT; 15 times
    while (integer(GL_ATTRIB_STACK_DEPTH)) glPopAttrib();
}

static void client_push_in_a_list(void) {
    if (right) glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glNewList(1, GL_COMPILE); //^
    if (!right) glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT); //~ client-stack-in-list: executed now; display list 1
    if (!right) glPopClientAttrib(); //~ client-stack-in-list: glPopClientAttrib
    glEndList();
    if (right) glPopClientAttrib();
}

static void no_context(void) {
    if (!right) OSMesaMakeCurrent(NULL, NULL, 0, 0, 0);
    glEnable(GL_BLEND); //~ no-current-context: glEnable(cap = GL_BLEND)
}

static void wrong_enums(void) {
    glShadeModel(right ? GL_FLAT : GL_FILL); //~ invalid-enum: GL_INVALID_ENUM; `mode` is GL_FILL; GL_FLAT; GL_SMOOTH; https://
    glFogi(GL_FOG_MODE, right ? GL_EXP : GL_NICEST); //~ invalid-enum: GL_NICEST; GL_EXP2
    glEnable(GL_LIGHT0 + (right ? 7 : 8)); //~ invalid-enum: 0x4008; GL_LIGHTi for i = 8
    glGetIntegerv(right ? GL_MAX_LIGHTS : 0x8869, &(GLint){0}); //~ invalid-enum: GL_MAX_VERTEX_ATTRIBS; OpenGL 2.0
}

static void wrong_number_again_and_again(void) {
    for (int width = 0; width < 100; width++) {
        glLineWidth(right ? 1 : -1 - width); //~ invalid-value: `width` is -1
    }
}

static void error_in_a_list(void) {
    glNewList(9, GL_COMPILE);
    glBegin(GL_POINTS); //^
    if (!right) glPushMatrix(); //~ invalid-operation: glPushMatrix; glBegin; display list 9
    glEnd();
    glEndList();
    glCallList(9); //^
}

/* These draw no finding by themselves. */

static void snapshot(void) {
    GlassboxSnapshot *before = glassboxSnapshot(), *after;
    char text[256], cut[8];
    if (!right) glColorPointer(4, GL_FLOAT, 0, colors);
    int line = __LINE__ - 1;
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    triangle();
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, other_colors);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glPopClientAttrib();
    after = glassboxSnapshot();
    CHECK_EQUAL(glassboxUnchanged(before), right);
    CHECK_EQUAL(glassboxCompare(before, after, text, sizeof text), !right);
    CHECK_EQUAL(glassboxCompare(before, after, cut, sizeof cut), !right);
    CHECK(!strcmp(cut, right ? "" : "GL_COLO"));
    CHECK_EQUAL(glassboxCompare(before, NULL, NULL, 0), -1);
    printf("%d\n%s", line, text);

    CHECK(glassboxSaveSnapshot(after, "state.json") && !glassboxLoadSnapshot("missing.json"));
    glassboxFreeSnapshot(after);
    after = glassboxLoadSnapshot("state.json");
    CHECK(glassboxUnchanged(after));
    glassboxFreeSnapshot(after);
    glassboxFreeSnapshot(before);
}

static void generous_mask(void) {
    for (int pass = 0; pass < 2; pass++) {
        glPushAttrib(right ? GL_COLOR_BUFFER_BIT | GL_LINE_BIT : GL_ALL_ATTRIB_BITS);
        glEnable(GL_BLEND);
        pass ? glBlendFunc(GL_ONE, GL_ONE) : glLineWidth(2);
        glPopAttrib();
    }
}

static void two_frames(void) {
    clear_to(BLUE);
    color(RED);
    glRectf(-1, 0, 1, 1);
    glFinish();
    glFinish();
    clear_to(GREEN);
    glFlush();
}

static void newer_than_1_1(void) {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    NEWER(glActiveTexture)(GL_TEXTURE0);
}

#define CASE(body) {#body, body}

int main(int count, char **arguments) {
    const struct {
        const char *name;
        void (*body)(void);
    } cases[] = {
        CASE(enum_as_mask), CASE(enum_as_mask_in_a_variable), CASE(server_bit_for_client_stack),
        CASE(client_state_under_server_push), CASE(leak_past_an_inner_push), CASE(leak_of_a_texture_parameter),
        CASE(leak_from_a_list), CASE(array_without_pointer), CASE(texture_without_mipmaps), CASE(push_without_pop),
        CASE(push_outlives_context), CASE(stack_grows_each_frame), CASE(overflow), CASE(client_push_in_a_list),
        CASE(no_context), CASE(wrong_enums), CASE(wrong_number_again_and_again), CASE(error_in_a_list), CASE(snapshot),
        CASE(generous_mask), CASE(two_frames), CASE(newer_than_1_1),
    };
    right = count > 2;
    for (int at = 0; at < COUNT(cases) && count > 1; at++) {
        if (!strcmp(cases[at].name, arguments[1])) {
            open_canvas(SIDE, NULL);
            if (failed_checks == 0) cases[at].body();
            return failed_checks != 0;
        }
    }
    return 2;
}
