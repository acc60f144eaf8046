/* Sequences that other implementations of OpenGL have got wrong. */

#include "check.h"

static void the_current_color_is_not_in_the_color_buffer_group(void) {
    color(RED);
    glPushAttrib(GL_COLOR_BUFFER_BIT);
    color(GREEN);
    glPopAttrib();
    glRectf(-1, -1, 1, 1);
    CHECK_EQUAL(pixel(8, 8), GREEN);
}

static void no_cache_outlives_a_pop(void) {
    glMaterialfv(GL_FRONT, GL_AMBIENT, (GLfloat[]){0, 0, 0, 1});
    glMaterialfv(GL_FRONT, GL_EMISSION, (GLfloat[]){0, 0, 1, 1});
    glEnable(GL_LIGHTING);
    glPushAttrib(GL_ENABLE_BIT);
    glDisable(GL_LIGHTING);
    fill(GREEN);
    CHECK_EQUAL(pixel(8, 8), GREEN);
    glPopAttrib();
    fill(RED);
    CHECK_EQUAL(pixel(8, 8), BLUE);
    glDisable(GL_LIGHTING);
    fill(RED);
    CHECK_EQUAL(pixel(8, 8), RED);
}

static void corners(int left, int right) {
    glVertex2i(left, -1), glVertex2i(right, -1), glVertex2i(right, 1), glVertex2i(left, 1);
}

static void a_later_color_in_a_list_does_not_reach_back(void) {
    glNewList(1, GL_COMPILE);
    color(RED);
    glBegin(GL_QUADS);
    corners(-1, 0);
    color(BLUE);
    corners(0, 1);
    glEnd();
    glEndList();
    glShadeModel(GL_FLAT); /* The fourth vertex colours the quad. */
    glCallList(1);
    CHECK_EQUAL(pixel(2, 8), RED);
    CHECK_EQUAL(pixel(12, 8), BLUE);
}

static void a_list_can_set_a_color_of_zeros(void) {
    glNewList(1, GL_COMPILE);
    glColor4f(0, 0, 0, 0);
    glEndList();
    glCallList(1);
    for (int index = 0; index < 4; index++) CHECK_EQUAL(component(GL_CURRENT_COLOR, index), 0);
}

static void scissor_is_only_recorded_and_pixel_store_only_executed(void) {
    glNewList(1, GL_COMPILE);
    glScissor(3, 3, 4, 4);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glEndList();
    CHECK(integer(GL_SCISSOR_BOX) == 0 && integer(GL_UNPACK_ALIGNMENT) == 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 8);
    glCallList(1);
    CHECK(integer(GL_SCISSOR_BOX) == 3 && integer(GL_UNPACK_ALIGNMENT) == 8);
}

static void a_list_draws_primitives_with_different_attributes(void) {
    glNewList(1, GL_COMPILE);
    glBegin(GL_POINTS);
    glVertex2f(-13.0f / SIDE, -13.0f / SIDE);
    glEnd();
    glBegin(GL_QUADS);
    glTexCoord2f(0.5f, 0.5f);
    corners(0, 1);
    glEnd();
    glEndList();
    glCallList(1);
    CHECK(pixel(1, 1) == WHITE && pixel(4, 4) == BLACK && pixel(12, 8) == WHITE);
}

static void list_0_is_an_error_and_an_undefined_list_is_none(void) {
    glCallList(0);
    CHECK_ERROR(GL_INVALID_VALUE);
    glCallList(99);
}

static void popping_the_last_matrix_leaves_it(void) {
    glTranslatef(5, 0, 0);
    glPopMatrix();
    CHECK_ERROR(GL_STACK_UNDERFLOW);
    CHECK(component(GL_MODELVIEW_MATRIX, 12) == 5 && integer(GL_MODELVIEW_STACK_DEPTH) == 1);
}

/* A wrapper that checks after each call must wait for glEnd, since the check is itself an error before it. */
static void asking_for_errors_after_begin_is_one(void) {
    glBegin(GL_QUADS);
    CHECK_EQUAL(glGetError(), 0);
    corners(-1, 1);
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(pixel(8, 8), WHITE);
}

int main(void) {
    RUN(the_current_color_is_not_in_the_color_buffer_group);
    RUN(no_cache_outlives_a_pop);
    RUN(a_later_color_in_a_list_does_not_reach_back);
    RUN(a_list_can_set_a_color_of_zeros);
    RUN(scissor_is_only_recorded_and_pixel_store_only_executed);
    RUN(a_list_draws_primitives_with_different_attributes);
    RUN(list_0_is_an_error_and_an_undefined_list_is_none);
    RUN(popping_the_last_matrix_leaves_it);
    RUN(asking_for_errors_after_begin_is_one);
    return summary();
}
