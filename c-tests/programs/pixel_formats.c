/* Large images in each format and type, against tables 3.6 to 3.11 and 4.7. Small ones take another way. */

#include "check.h"

enum { WIDE = 48, PIXELS = WIDE * WIDE };

static const struct {
    GLenum name;
    int count, components[4];
} formats[] = {
    {GL_RED, 1, {0}},       {GL_BLUE, 1, {2}},          {GL_ALPHA, 1, {3}},         {GL_RGB, 3, {0, 1, 2}},
    {GL_BGR, 3, {2, 1, 0}}, {GL_RGBA, 4, {0, 1, 2, 3}}, {GL_BGRA, 4, {2, 1, 0, 3}},
};

/* A packed type has the shift of each field, and any other a `count` of 0. */
static const struct {
    GLenum name;
    int bytes, count, bits[4], shifts[4];
} types[] = {
    {GL_UNSIGNED_BYTE, 1, 0, {8}, {0}},
    {GL_UNSIGNED_SHORT, 2, 0, {16}, {0}},
    {GL_FLOAT, 4, 0, {0}, {0}},
    {GL_UNSIGNED_BYTE_3_3_2, 1, 3, {3, 3, 2}, {5, 2, 0}},
    {GL_UNSIGNED_SHORT_5_6_5, 2, 3, {5, 6, 5}, {11, 5, 0}},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV, 2, 4, {5, 5, 5, 1}, {0, 5, 10, 15}},
    {GL_UNSIGNED_INT_8_8_8_8, 4, 4, {8, 8, 8, 8}, {24, 16, 8, 0}},
    {GL_UNSIGNED_INT_10_10_10_2, 4, 4, {10, 10, 10, 2}, {22, 12, 2, 0}},
};

static GLubyte colors[PIXELS][4], texels[PIXELS][4], image[16 * PIXELS];
static int format, type;

/* An element of a group of `image`, from 0 to 1, and the distance between the values that it can have. */
static double element(int group, int at, double *step) {
    const int field = types[type].count ? at : 0, bytes = types[type].bytes;
    const GLubyte *place = image + bytes * (types[type].count ? group : group * formats[format].count + at);
    const unsigned most = (1u << types[type].bits[field]) - 1;
    union {
        GLubyte one;
        GLushort two;
        GLuint four;
        GLfloat real;
    } stored;
    memcpy(&stored, place, bytes);
    *step = most ? 1.0 / most : 0;
    if (!most) return stored.real;
    return ((bytes == 1   ? stored.one
             : bytes == 2 ? stored.two
                          : stored.four) >>
                types[type].shifts[field] &
            most) *
           *step;
}

static void read_and_load(double red_scale) {
    double step;
    glPixelTransferf(GL_RED_SCALE, red_scale);
    glReadPixels(0, 0, WIDE, WIDE, formats[format].name, types[type].name, image);
    glPixelTransferf(GL_RED_SCALE, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 32, 0, formats[format].name, types[type].name, image);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    for (int group = 0; group < PIXELS; group++)
        for (int at = 0; at < formats[format].count; at++) {
            const int which = formats[format].components[at];
            const double drawn = fmin(colors[group][which] / 255.0 * (which == 0 ? red_scale : 1), 1);
            const double found = element(group, at, &step);
            CHECK(fabs(found - drawn) <= step / 2 + 1e-6);
            CHECK(group >= 64 * 32 || fabs(texels[group][which] - found * 255) <= 0.5 + 1e-4);
        }
}

static void colors_are_rounded_to_the_nearest_value_both_ways(void) {
    Canvas canvas = open_canvas(WIDE, NULL);
    for (int at = 0; at < 4 * PIXELS; at++) colors[at / 4][at % 4] = at * 2654435761u >> 24;
    glRasterPos2i(-1, -1);
    glDrawPixels(WIDE, WIDE, GL_RGBA, GL_UNSIGNED_BYTE, colors);
    for (format = 0; format < COUNT(formats); format++)
        for (type = 0; type < COUNT(types); type++) {
            const int fits = types[type].count == formats[format].count && formats[format].name != GL_BGR;
            if (fits || !types[type].count) read_and_load(1), read_and_load(1.5);
        }
    CHECK_ERROR(GL_NO_ERROR);
    close_canvas(canvas);
}

static void depths_fill_the_range_of_their_type(void) {
    static const double depths[] = {0, 0.25, 0.7, 1};
    for (int at = 0; at < COUNT(depths); at++) {
        GLuint wide;
        GLushort narrow;
        glClearDepth(depths[at]);
        glClear(GL_DEPTH_BUFFER_BIT);
        glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, &wide);
        glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, &narrow);
        const double stored = round(wide / 4294967295.0 * 16777215) / 16777215;
        CHECK(fabs(stored - depths[at]) < 1e-7);
        CHECK_EQUAL(wide, round(stored * 4294967295.0));
        CHECK_EQUAL(narrow, round(stored * 65535));
    }
}

int main(void) {
    RUN_BARE(colors_are_rounded_to_the_nearest_value_both_ways);
    RUN(depths_fill_the_range_of_their_type);
    return summary();
}
