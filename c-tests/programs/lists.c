/* Display lists (section 5.4 of the specification). */

#include "check.h"

static void names_are_reserved_and_deleted(void) {
    GLuint first = glGenLists(3);
    CHECK(first && glIsList(first + 2) && !glIsList(first + 3));
    CHECK(glGenLists(1) != first + 1);
    glDeleteLists(first, 2);
    CHECK(!glIsList(first + 1) && glIsList(first + 2));
    CHECK_EQUAL(glGenLists(0), 0);
}

static void new_list_and_end_list_come_in_pairs(void) {
    glEndList();
    CHECK_ERROR(GL_INVALID_OPERATION);
    glNewList(0, GL_COMPILE);
    CHECK_ERROR(GL_INVALID_VALUE);
    glNewList(1, GL_FOG);
    CHECK_ERROR(GL_INVALID_ENUM);
    glNewList(1, GL_COMPILE);
    glNewList(2, GL_COMPILE);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK(integer(GL_LIST_INDEX) == 1 && integer(GL_LIST_MODE) == GL_COMPILE);
    glEndList();
}

static void the_old_list_lasts_until_the_new_one_ends(void) {
    glNewList(1, GL_COMPILE);
    glTranslatef(1, 0, 0);
    glEndList();
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glCallList(1);
    glTranslatef(10, 0, 0);
    glEndList();
    CHECK_EQUAL(component(GL_MODELVIEW_MATRIX, 12), 11);
}

static void recursion_ends_at_the_nesting_limit(void) {
    glNewList(1, GL_COMPILE);
    glTranslatef(1, 0, 0);
    glCallList(1);
    glEndList();
    glCallList(1);
    CHECK(integer(GL_MAX_LIST_NESTING) >= 64);
    CHECK_EQUAL(component(GL_MODELVIEW_MATRIX, 12), integer(GL_MAX_LIST_NESTING));
}

static void call_lists_takes_every_type_and_adds_the_base(void) {
    glNewList(0x0102 + 5, GL_COMPILE);
    glTranslatef(1, 0, 0);
    glEndList();
    glListBase(5);
    glCallLists(1, GL_SHORT, (GLshort[]){0x0102});
    glCallLists(1, GL_UNSIGNED_SHORT, (GLushort[]){0x0102});
    glCallLists(1, GL_INT, (GLint[]){0x0102});
    glCallLists(1, GL_UNSIGNED_INT, (GLuint[]){0x0102});
    glCallLists(1, GL_FLOAT, (GLfloat[]){0x0102});
    glCallLists(1, GL_2_BYTES, "\1\2");
    glCallLists(1, GL_3_BYTES, "\0\1\2");
    glCallLists(1, GL_4_BYTES, "\0\0\1\2");
    glListBase(0x0102 + 6);
    glCallLists(1, GL_BYTE, (GLbyte[]){-1});
    glListBase(0x0102 + 5 - 200);
    glCallLists(1, GL_UNSIGNED_BYTE, (GLubyte[]){200});
    CHECK_EQUAL(component(GL_MODELVIEW_MATRIX, 12), 10);
}

static void errors_are_raised_at_execution(void) {
    glNewList(1, GL_COMPILE);
    glLineWidth(-1);
    glPointSize(3);
    glEndList();
    CHECK_ERROR(GL_NO_ERROR);
    glCallList(1);
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK_EQUAL(integer(GL_POINT_SIZE), 3);
}

static void memory_is_copied_under_the_pixel_store_of_that_moment(void) {
    GLubyte image[] = {255, 0, 0, 0, 255, 0};
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glNewList(1, GL_COMPILE);
    glDrawPixels(1, 1, GL_RGB, GL_UNSIGNED_BYTE, image);
    glEndList();
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
    memset(image, 255, sizeof image);
    glCallList(1);
    CHECK_EQUAL(pixel(0, 0), GREEN);
}

static void begin_and_end_may_be_in_different_lists(void) {
    glNewList(1, GL_COMPILE);
    glBegin(GL_TRIANGLES);
    glVertex2i(-1, -1);
    glEndList();
    glNewList(2, GL_COMPILE);
    glVertex2i(-1, 3);
    glEnd();
    glEndList();
    glCallList(1);
    glVertex2i(3, -1);
    glCallList(2);
    CHECK_EQUAL(pixel(8, 8), WHITE);
}

static void a_proxy_is_not_compiled(void) {
    GLint width = 0;
    glNewList(1, GL_COMPILE);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGB, 8, 8, 0, GL_RGB, GL_FLOAT, NULL);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 8, 8, 0, GL_RGB, GL_FLOAT, NULL);
    glEndList();
    glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    CHECK_EQUAL(width, 8);
    glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    CHECK_EQUAL(width, 0);
}

static void an_array_draw_of_nothing_still_fails_after_begin(void) {
    glNewList(1, GL_COMPILE);
    glDrawArrays(GL_POINTS, 0, 1);
    glEndList();
    glCallList(1);
    CHECK_ERROR(GL_NO_ERROR);
    glBegin(GL_POINTS);
    glCallList(1);
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
}

/* Vertices that recur, with colours from outside at first, and then from among them. */
static void long_runs(void) {
    for (int run = 0; run < 6; run++) {
        if (run == 3) glTranslatef(0.125f, 0, 0);
        glBegin(run % 2 ? GL_TRIANGLE_STRIP : GL_QUADS);
        for (int at = 0; at < 64; at++) {
            if (run > 2 || (run == 2 && at > 5)) glColor3ub(at % 3 * 100, run * 40, 0);
            if (run > 0) glTexCoord2i(at % 2, at % 5);
            glVertex2f(at % 7 / 8.0f, at % 4 / 4.0f - 0.5f);
        }
        glEnd();
    }
    glNormal3f(1, 0, 0);
}

static void long_runs_have_the_effect_of_their_calls(void) {
    static GLfloat reported[2][16384];
    glNewList(1, GL_COMPILE);
    long_runs();
    glEndList();
    for (int is_inside = 0; is_inside < 2; is_inside++) {
        GLint counts[2];
        for (int way = 0; way < 2; way++) {
            glLoadIdentity();
            glColor3f(0, 0.5f, is_inside);
            glTexCoord1f(9);
            glFeedbackBuffer(COUNT(reported[way]), GL_3D_COLOR_TEXTURE, reported[way]);
            glRenderMode(GL_FEEDBACK);
            if (is_inside) glBegin(GL_POINTS);
            way ? glCallList(1) : long_runs();
            CHECK_ERROR(is_inside ? GL_INVALID_OPERATION : GL_NO_ERROR);
            counts[way] = glRenderMode(GL_RENDER);
            CHECK_EQUAL(component(GL_CURRENT_COLOR, 1), 200 / 255.0f);
            CHECK_EQUAL(component(GL_CURRENT_TEXTURE_COORDS, 1), 3);
        }
        CHECK(counts[0] > 5000 && counts[0] == counts[1] && !memcmp(reported[0], reported[1], sizeof reported[0]));
    }
}

int main(void) {
    RUN(long_runs_have_the_effect_of_their_calls);
    RUN(an_array_draw_of_nothing_still_fails_after_begin);
    RUN(names_are_reserved_and_deleted);
    RUN(new_list_and_end_list_come_in_pairs);
    RUN(the_old_list_lasts_until_the_new_one_ends);
    RUN(recursion_ends_at_the_nesting_limit);
    RUN(call_lists_takes_every_type_and_adds_the_base);
    RUN(errors_are_raised_at_execution);
    RUN(memory_is_copied_under_the_pixel_store_of_that_moment);
    RUN(begin_and_end_may_be_in_different_lists);
    RUN(a_proxy_is_not_compiled);
    return summary();
}
