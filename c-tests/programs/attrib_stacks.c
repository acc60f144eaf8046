/* The two attribute stacks themselves: depths, errors, nesting and display lists. */

#include "check.h"

#define CHECK_DEPTHS(server, client) \
    (CHECK_EQUAL(integer(GL_ATTRIB_STACK_DEPTH), server), CHECK_EQUAL(integer(GL_CLIENT_ATTRIB_STACK_DEPTH), client))

static void both_start_empty_and_hold_at_least_16(void) {
    CHECK_DEPTHS(0, 0);
    CHECK(integer(GL_MAX_ATTRIB_STACK_DEPTH) >= 16);
    CHECK(integer(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH) >= 16);
}

static void underflow_changes_nothing(void) {
    glLineWidth(3);
    glPixelStorei(GL_PACK_ALIGNMENT, 2);
    glPopAttrib();
    CHECK_ERROR(GL_STACK_UNDERFLOW);
    glPopClientAttrib();
    CHECK_ERROR(GL_STACK_UNDERFLOW);
    CHECK_DEPTHS(0, 0);
    CHECK_EQUAL(integer(GL_LINE_WIDTH), 3);
    CHECK_EQUAL(integer(GL_PACK_ALIGNMENT), 2);
}

static void overflow_changes_nothing_and_each_level_comes_back(void) {
    const int most = integer(GL_MAX_ATTRIB_STACK_DEPTH), most_client = integer(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH);
    for (int level = 0; level <= most; level++) {
        CHECK_ERROR(GL_NO_ERROR);
        glListBase(level);
        glPushAttrib(GL_LIST_BIT);
    }
    CHECK_ERROR(GL_STACK_OVERFLOW);
    CHECK_DEPTHS(most, 0);
    for (int level = 0; level <= most_client; level++) {
        CHECK_ERROR(GL_NO_ERROR);
        glPixelStorei(GL_PACK_SKIP_ROWS, level);
        glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    }
    CHECK_ERROR(GL_STACK_OVERFLOW);
    CHECK_DEPTHS(most, most_client);

    for (int level = most; level > 0; level--, glPopAttrib()) CHECK_EQUAL(integer(GL_LIST_BASE), level);
    for (int level = most_client; level > 0; level--, glPopClientAttrib())
        CHECK_EQUAL(integer(GL_PACK_SKIP_ROWS), level);
    CHECK_EQUAL(integer(GL_LIST_BASE) + integer(GL_PACK_SKIP_ROWS), 0);
    CHECK_DEPTHS(0, 0);
}

static void an_empty_mask_takes_a_level_and_saves_nothing(void) {
    glPushAttrib(0);
    glPushClientAttrib(0);
    CHECK_DEPTHS(1, 1);
    glLineWidth(3);
    glEnableClientState(GL_VERTEX_ARRAY);
    glPopAttrib();
    glPopClientAttrib();
    CHECK_EQUAL(integer(GL_LINE_WIDTH), 3);
    CHECK(glIsEnabled(GL_VERTEX_ARRAY));
}

static void an_outer_push_saves_what_an_inner_one_lets_escape(void) {
    glPushAttrib(GL_LINE_BIT | GL_ENABLE_BIT);
    glPushAttrib(GL_FOG_BIT);
    glLineWidth(3);
    glEnable(GL_FOG);
    glEnable(GL_BLEND);
    glPopAttrib();
    CHECK(integer(GL_LINE_WIDTH) == 3 && !glIsEnabled(GL_FOG) && glIsEnabled(GL_BLEND));
    glPopAttrib();
    CHECK(integer(GL_LINE_WIDTH) == 1 && !glIsEnabled(GL_FOG) && !glIsEnabled(GL_BLEND));
}

static void the_stacks_need_not_nest_in_each_other(void) {
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    glLineWidth(3);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPopAttrib();
    CHECK(integer(GL_LINE_WIDTH) == 1 && integer(GL_UNPACK_ALIGNMENT) == 1);
    glLineWidth(2);
    glPopClientAttrib();
    CHECK(integer(GL_LINE_WIDTH) == 2 && integer(GL_UNPACK_ALIGNMENT) == 4);
}

static void the_server_pair_fails_between_begin_and_end(void) {
    glPushAttrib(GL_LINE_BIT);
    glLineWidth(3);
    glBegin(GL_POINTS);
    glPushAttrib(GL_LINE_BIT);
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBegin(GL_POINTS);
    glPopAttrib();
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_DEPTHS(1, 0);
    CHECK_EQUAL(integer(GL_LINE_WIDTH), 3);
}

static void neither_saves_the_render_mode_the_names_or_the_matrices(void) {
    GLuint hits[8];
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    glSelectBuffer(COUNT(hits), hits);
    glRenderMode(GL_SELECT);
    glPushName(7);
    glTranslatef(5, 0, 0);
    glPopClientAttrib();
    glPopAttrib();
    CHECK_EQUAL(integer(GL_RENDER_MODE), GL_SELECT);
    CHECK_EQUAL(integer(GL_NAME_STACK_DEPTH), 1);
    CHECK_EQUAL(component(GL_MODELVIEW_MATRIX, 12), 5);
    glRenderMode(GL_RENDER);
}

static void the_server_pair_is_compiled(void) {
    glNewList(1, GL_COMPILE);
    glPushAttrib(GL_LINE_BIT);
    glLineWidth(3);
    glEndList();
    glNewList(2, GL_COMPILE);
    glPopAttrib();
    glEndList();
    CHECK_ERROR(GL_NO_ERROR);
    CHECK_DEPTHS(0, 0);
    glCallList(1);
    CHECK_DEPTHS(1, 0);
    glCallList(2);
    CHECK_EQUAL(integer(GL_LINE_WIDTH), 1);
    glCallList(2);
    CHECK_ERROR(GL_STACK_UNDERFLOW);
}

static void the_client_pair_is_executed_at_once(void) {
    glNewList(1, GL_COMPILE);
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    CHECK_DEPTHS(0, 2);
    glPopClientAttrib();
    CHECK_DEPTHS(0, 1);
    glEndList();
    glCallList(1);
    CHECK_DEPTHS(0, 1);
}

static void restored_positions_are_not_transformed_again(void) {
    GLfloat position[4] = {1, 2, 3, 1};
    GLdouble plane[4] = {1, 0, 0, 2};
    glLightfv(GL_LIGHT0, GL_POSITION, position);
    glClipPlane(GL_CLIP_PLANE0, plane);
    glPushAttrib(GL_LIGHTING_BIT | GL_TRANSFORM_BIT);
    glTranslatef(10, 0, 0);
    glLightfv(GL_LIGHT0, GL_POSITION, position);
    glClipPlane(GL_CLIP_PLANE0, plane);
    glPopAttrib();
    glGetLightfv(GL_LIGHT0, GL_POSITION, position);
    glGetClipPlane(GL_CLIP_PLANE0, plane);
    CHECK_EQUAL(position[0], 1);
    CHECK_EQUAL(plane[3], 2);
}

static void a_deleted_texture_comes_back_with_its_parameters_but_no_image(void) {
    GLint filter, width;
    glBindTexture(GL_TEXTURE_2D, 5);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, 0, GL_RGB, GL_FLOAT, 0);
    glPushAttrib(GL_TEXTURE_BIT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glDeleteTextures(1, (GLuint[]){5});
    CHECK_EQUAL(integer(GL_TEXTURE_BINDING_2D), 0);
    glPopAttrib();
    glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, &filter);
    glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    CHECK_EQUAL(integer(GL_TEXTURE_BINDING_2D), 5);
    CHECK(glIsTexture(5));
    CHECK_EQUAL(filter, GL_NEAREST);
    CHECK_EQUAL(width, 0);
}

static void a_name_that_has_gone_to_another_target_is_not_bound_again(void) {
    glBindTexture(GL_TEXTURE_2D, 5);
    glPushAttrib(GL_TEXTURE_BIT);
    glDeleteTextures(1, (GLuint[]){5});
    glBindTexture(GL_TEXTURE_1D, 5);
    glPopAttrib();
    CHECK_EQUAL(integer(GL_TEXTURE_BINDING_1D), 0);
    CHECK_EQUAL(integer(GL_TEXTURE_BINDING_2D), 0);
}

int main(void) {
    RUN(both_start_empty_and_hold_at_least_16);
    RUN(underflow_changes_nothing);
    RUN(overflow_changes_nothing_and_each_level_comes_back);
    RUN(an_empty_mask_takes_a_level_and_saves_nothing);
    RUN(an_outer_push_saves_what_an_inner_one_lets_escape);
    RUN(the_stacks_need_not_nest_in_each_other);
    RUN(the_server_pair_fails_between_begin_and_end);
    RUN(neither_saves_the_render_mode_the_names_or_the_matrices);
    RUN(the_server_pair_is_compiled);
    RUN(the_client_pair_is_executed_at_once);
    RUN(restored_positions_are_not_transformed_again);
    RUN(a_deleted_texture_comes_back_with_its_parameters_but_no_image);
    RUN(a_name_that_has_gone_to_another_target_is_not_bound_again);
    return summary();
}
