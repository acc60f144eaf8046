/* Errors, queries, the pixel store, client state, primitives, and calls without a context. */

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

static void an_array_whose_buffer_was_deleted_still_reads_it_after_the_pop(void) {
    GLfloat fed_back[3];
    GLint size;
    NEWER(glBindBuffer)(GL_ARRAY_BUFFER, 7);
    NEWER(glBufferData)(GL_ARRAY_BUFFER, 2 * sizeof(GLfloat), (GLfloat[]){0.5f, 0}, GL_STATIC_DRAW);
    glVertexPointer(2, GL_FLOAT, 0, 0);
    glEnableClientState(GL_VERTEX_ARRAY);
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    NEWER(glDeleteBuffers)(1, (GLuint[]){7});
    glPopClientAttrib();
    NEWER(glGetBufferParameteriv)(GL_ARRAY_BUFFER, GL_BUFFER_SIZE, &size);
    CHECK_EQUAL(integer(GL_ARRAY_BUFFER_BINDING), 7);
    CHECK_EQUAL(size, 0);
    glViewport(0, 0, 8, 8);
    glFeedbackBuffer(3, GL_2D, fed_back);
    glRenderMode(GL_FEEDBACK);
    glDrawArrays(GL_POINTS, 0, 1);
    CHECK_EQUAL(glRenderMode(GL_RENDER), 3);
    CHECK_EQUAL(fed_back[1], 6);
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

/* 2.14.1 reverses the sign of the area, and calls only a positive one front. */
static void a_polygon_without_area_faces_back(void) {
    const GLenum windings[] = {GL_CCW, GL_CW}, faces[] = {GL_BACK, GL_FRONT};
    GLfloat buffer[16];
    glFeedbackBuffer(COUNT(buffer), GL_2D, buffer);
    glEnable(GL_CULL_FACE);
    for (int at = 0; at < 4; at++) {
        glFrontFace(windings[at / 2]);
        glCullFace(faces[at % 2]);
        glRenderMode(GL_FEEDBACK);
        glBegin(GL_TRIANGLES);
        for (int corner = 0; corner < 3; corner++) glVertex2f(corner / 4.0f, 0);
        glEnd();
        CHECK_EQUAL(glRenderMode(GL_RENDER) > 0, faces[at % 2] == GL_FRONT);
    }
}

static void an_image_that_overhangs_shows_the_right_rows(void) {
    enum { ROWS = 200, START = -101 };
    const GLfloat zooms[] = {1, 3, -1, -3};
    GLubyte rows[ROWS][4] = {{0}};
    for (int row = 0; row < ROWS; row++) rows[row][2] = row;
    for (int at = 0; at < COUNT(zooms); at++) {
        const GLfloat origin = zooms[at] > 0 ? START : SIDE - START;
        clear_to(WHITE);
        NEWER(glWindowPos2f)(0, origin);
        glPixelZoom(1, zooms[at]);
        glDrawPixels(1, ROWS, GL_RGBA, GL_UNSIGNED_BYTE, rows);
        for (int y = 0; y < SIDE; y++) CHECK_EQUAL(pixel(0, y), (int)((y + 0.5f - origin) / zooms[at]));
    }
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
    RUN(an_array_whose_buffer_was_deleted_still_reads_it_after_the_pop);
    RUN(begin_and_end_come_in_pairs);
    RUN(a_polygon_without_area_faces_back);
    RUN(an_image_that_overhangs_shows_the_right_rows);
    RUN(the_strings_name_glassbox);
    RUN_BARE(each_context_has_its_own_state);
    RUN_BARE(calls_without_a_context_do_no_harm);
    return summary();
}
