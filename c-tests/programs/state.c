/* Errors, queries, the pixel store, client state, glBegin and glEnd, and calls without a context. */

#include "check.h"

static void the_first_error_is_kept_until_it_is_read(void) {
    glEnable(GL_TRIANGLES);
    glLineWidth(-1);
    CHECK_ERROR(GL_INVALID_ENUM);
    CHECK_ERROR(GL_NO_ERROR);
    CHECK_EQUAL(integer(GL_LINE_WIDTH), 1);
}

static void each_getter_converts(void) {
    GLboolean booleans[4];
    GLint integers[4];
    GLdouble doubles[4];
    glLineWidth(2.75f);
    CHECK_EQUAL(integer(GL_LINE_WIDTH), 3);
    glGetDoublev(GL_LINE_WIDTH, doubles);
    CHECK_EQUAL(doubles[0], 2.75);
    glColor4f(1, 0, 0.5f, 1);
    glGetBooleanv(GL_CURRENT_COLOR, booleans);
    CHECK(booleans[0] == GL_TRUE && booleans[1] == GL_FALSE && booleans[2] == GL_TRUE);
    glGetIntegerv(GL_CURRENT_COLOR, integers);
    CHECK_EQUAL(integers[0], 0x7fffffff);
    CHECK_EQUAL(component(GL_DITHER, 0), 1);
    CHECK_EQUAL(component(GL_DEPTH_FUNC, 0), GL_LESS);
    CHECK_EQUAL(component(GL_VIEWPORT, 2), SIDE);
}

static void an_unknown_query_writes_nothing(void) {
    GLint value = 77;
    glGetIntegerv(GL_TRIANGLES, &value);
    CHECK_ERROR(GL_INVALID_ENUM);
    CHECK_EQUAL(value, 77);
    CHECK(!glIsEnabled(GL_LINE_WIDTH));
    CHECK_ERROR(GL_INVALID_ENUM);
}

static void the_pixel_store_checks_its_values(void) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 3);
    CHECK_ERROR(GL_INVALID_VALUE);
    glPixelStorei(GL_PACK_ROW_LENGTH, -1);
    CHECK_ERROR(GL_INVALID_VALUE);
    glPixelStorei(GL_FOG, 1);
    CHECK_ERROR(GL_INVALID_ENUM);
    CHECK_EQUAL(integer(GL_UNPACK_ALIGNMENT), 4);
    glPixelStoref(GL_PACK_ROW_LENGTH, 6.75f);
    CHECK_EQUAL(integer(GL_PACK_ROW_LENGTH), 7);
}

static void arrays_are_checked_kept_and_drawn(void) {
    static const GLshort corners[] = {-1, -1, 1, -1, 1, 1, -1, 1};
    static const GLubyte colors[] = {0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0, 255};
    glVertexPointer(2, GL_SHORT, 0, corners);
    glVertexPointer(5, GL_FLOAT, 0, colors);
    CHECK_ERROR(GL_INVALID_VALUE);
    glVertexPointer(2, GL_UNSIGNED_BYTE, 0, colors);
    CHECK_ERROR(GL_INVALID_ENUM);
    glEnableClientState(GL_FOG);
    CHECK_ERROR(GL_INVALID_ENUM);
    CHECK(pointer(GL_VERTEX_ARRAY_POINTER) == corners);

    glColorPointer(3, GL_UNSIGNED_BYTE, 0, colors);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glDrawArrays(GL_QUADS, 0, 4);
    CHECK_EQUAL(pixel(3, 3), BLUE);
}

static void begin_and_end_come_in_pairs(void) {
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBegin(0x1234);
    CHECK_ERROR(GL_INVALID_ENUM);
    glBegin(GL_LINES);
    glBegin(GL_LINES);
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBegin(GL_LINES);
    glEnable(GL_FOG);
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK(!glIsEnabled(GL_FOG));
}

static void the_strings_name_glassbox(void) {
    CHECK(strstr((const char *)glGetString(GL_RENDERER), "Glassbox"));
    CHECK(!strncmp((const char *)glGetString(GL_VERSION), "1.5", 3));
    CHECK(strstr((const char *)glGetString(GL_EXTENSIONS), "GL_EXT_bgra"));
}

static void calls_without_a_context_do_no_harm(void) {
    GLint value = 77;
    CHECK(!OSMesaGetCurrentContext());
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPopClientAttrib();
    glBegin(GL_POINTS);
    glVertex2i(0, 0);
    glGetIntegerv(GL_ATTRIB_STACK_DEPTH, &value);
    CHECK_EQUAL(value, 77);
    CHECK(!glGetString(GL_VERSION) && !glGenLists(1) && !glIsEnabled(GL_DITHER));
    CHECK_ERROR(GL_NO_ERROR);
}

static void each_context_has_its_own_state(void) {
    Canvas one = open_canvas(SIDE, NULL);
    glPushAttrib(GL_FOG_BIT);
    glPopClientAttrib();
    Canvas other = open_canvas(SIDE, NULL);
    CHECK_EQUAL(integer(GL_ATTRIB_STACK_DEPTH), 0);
    CHECK_ERROR(GL_NO_ERROR);
    use_canvas(&one);
    CHECK_EQUAL(integer(GL_ATTRIB_STACK_DEPTH), 1);
    CHECK_ERROR(GL_STACK_UNDERFLOW);
    close_canvas(other);
    close_canvas(one);
}

int main(void) {
    RUN_BARE(calls_without_a_context_do_no_harm);
    RUN(the_first_error_is_kept_until_it_is_read);
    RUN(each_getter_converts);
    RUN(an_unknown_query_writes_nothing);
    RUN(the_pixel_store_checks_its_values);
    RUN(arrays_are_checked_kept_and_drawn);
    RUN(begin_and_end_come_in_pairs);
    RUN(the_strings_name_glassbox);
    RUN_BARE(each_context_has_its_own_state);
    RUN_BARE(calls_without_a_context_do_no_harm);
    return summary();
}
