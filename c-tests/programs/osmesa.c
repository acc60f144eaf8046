/* Each function of GL/osmesa.h. */

#include "check.h"

static GLint osmesa_integer(GLint name) {
    GLint value = -1;
    OSMesaGetIntegerv(name, &value);
    return value;
}

static void each_format_and_type_has_its_layout(void) {
    static const struct {
        GLenum format;
        const char *order;
    } formats[] = {
        {OSMESA_RGBA, "0123"}, {OSMESA_BGRA, "2103"}, {OSMESA_ARGB, "3012"}, {OSMESA_RGB, "012"}, {OSMESA_BGR, "210"},
    };
    static const GLenum types[] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_FLOAT};
    static const GLfloat rgba[] = {0.2f, 0.4f, 0.6f, 0.8f};
    for (int at = 0; at < COUNT(formats) * COUNT(types); at++) {
        const char *order = formats[at / 3].order;
        const int length = strlen(order), count = 3 * 2 * length;
        union {
            GLubyte bytes[25];
            GLushort shorts[25];
            GLfloat floats[25];
        } memory = {.floats = {0}};
        OSMesaContext context = OSMesaCreateContext(formats[at / 3].format, NULL);
        CHECK(OSMesaMakeCurrent(context, &memory, types[at % 3], 3, 2));
        CHECK_EQUAL(integer(GL_ALPHA_BITS), length == 4 ? 8 << at % 3 : 0);
        glColor4fv(rgba);
        glRectf(-1, -1, 1, 1);
        glFinish();
        for (int index = 0; index <= count; index++) {
            const double found[] = {memory.bytes[index] / 255.0, memory.shorts[index] / 65535.0, memory.floats[index]};
            CHECK(fabs(found[at % 3] - (index < count ? rgba[order[index % length] - '0'] : 0)) < 1e-4);
        }
        OSMesaDestroyContext(context);
    }
}

static void rgb_565_takes_its_own_type_only(void) {
    GLushort memory[2] = {0};
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGB_565, NULL);
    CHECK(!OSMesaMakeCurrent(context, memory, GL_FLOAT, 1, 1));
    CHECK(OSMesaMakeCurrent(context, memory, GL_UNSIGNED_SHORT_5_6_5, 1, 1));
    CHECK_EQUAL(integer(GL_GREEN_BITS), 6);
    fill(0xff8200);
    glFlush();
    CHECK(memory[0] == (31 << 11 | 32 << 5) && memory[1] == 0);
    OSMesaDestroyContext(context);
}

static void rows_have_a_length_and_a_direction(void) {
    GLubyte memory[2][3][4];
    memset(memory, 7, sizeof memory);
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    CHECK(OSMesaMakeCurrent(context, memory, GL_UNSIGNED_BYTE, 2, 2));
    CHECK(osmesa_integer(OSMESA_ROW_LENGTH) == 0 && osmesa_integer(OSMESA_Y_UP) == 1);
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
    for (int y_up = 0; y_up < 2; y_up++) {
        OSMesaPixelStore(OSMESA_Y_UP, y_up);
        clear_to(BLUE);
        color(RED);
        glRectf(-1, -1, 1, 0);
        glFinish();
        CHECK(osmesa_integer(OSMESA_ROW_LENGTH) == 3 && osmesa_integer(OSMESA_Y_UP) == y_up);
        CHECK(memory[!y_up][1][0] == 255 && memory[y_up][1][2] == 255 && memory[y_up][1][0] == 0);
        CHECK(memory[0][2][0] == 7 && memory[1][2][3] == 7);
        CHECK_EQUAL(pixel(0, 0), RED);
    }
    OSMesaDestroyContext(context);
}

static void drawing_goes_over_what_the_memory_holds(void) {
    GLubyte memory[2][3] = {{1, 2, 3}, {4, 5, 6}};
    OSMesaContext context = OSMesaCreateContext(OSMESA_BGR, NULL);
    CHECK(OSMesaMakeCurrent(context, memory, GL_UNSIGNED_BYTE, 2, 1));
    glRectf(0, -1, 1, 1);
    glFinish();
    CHECK(!memcmp(memory, "\1\2\3\377\377\377", 6));
    OSMesaDestroyContext(context);
}

static void other_memory_keeps_the_state_and_spares_the_old(void) {
    Canvas canvas = open_canvas(4, NULL);
    fill(RED);
    free(canvas.pixels);
    canvas.side = 8;
    canvas.pixels = calloc(8 * 8, 4);
    use_canvas(&canvas);
    CHECK(component(GL_VIEWPORT, 2) == 4 && osmesa_integer(OSMESA_WIDTH) == 8 && osmesa_integer(OSMESA_HEIGHT) == 8);
    glViewport(0, 0, 8, 8);
    glRectf(-1, -1, 1, 1);
    CHECK(OSMesaMakeCurrent(NULL, NULL, 0, 0, 0));
    CHECK(!OSMesaGetCurrentContext() && canvas.pixels[4 * 63] == 255);
    use_canvas(&canvas);
    fill(GREEN);
    free(canvas.pixels);
    OSMesaDestroyContext(canvas.context);
}

static void the_buffers_can_be_asked_for(void) {
    for (int bits = 16; bits <= 24; bits += 8) {
        GLubyte memory[2][3][4];
        GLint width, height, fact;
        void *buffer;
        OSMesaContext context = OSMesaCreateContextExt(OSMESA_BGRA, bits, 0, 0, NULL);
        CHECK(!OSMesaGetColorBuffer(context, &width, &height, &fact, &buffer) && !buffer && !width);
        CHECK(OSMesaMakeCurrent(context, memory, GL_UNSIGNED_BYTE, 3, 2));
        CHECK(OSMesaGetColorBuffer(context, &width, &height, &fact, &buffer));
        CHECK(width == 3 && height == 2 && fact == OSMESA_BGRA && buffer == memory);
        CHECK(osmesa_integer(OSMESA_FORMAT) == OSMESA_BGRA && osmesa_integer(OSMESA_TYPE) == GL_UNSIGNED_BYTE);
        CHECK(integer(GL_DEPTH_BITS) == bits && !integer(GL_STENCIL_BITS) && !integer(GL_ACCUM_RED_BITS));

        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glFinish();
        CHECK(OSMesaGetDepthBuffer(context, &width, &height, &fact, &buffer));
        CHECK(width == 3 && height == 2 && fact == (bits == 16 ? 2 : 4));
        glEnable(GL_DEPTH_TEST);
        glDepthRange(0, 0);
        glRectf(-1, -1, 1, 0);
        glFinish();
        CHECK_EQUAL(bits == 16 ? ((GLushort *)buffer)[2] : ((GLuint *)buffer)[2], 0);
        CHECK_EQUAL(bits == 16 ? ((GLushort *)buffer)[3] : ((GLuint *)buffer)[3], (1u << bits) - 1);
        OSMesaDestroyContext(context);
    }
}

static void attributes_choose_the_buffers_and_the_version(void) {
    GLubyte memory[4];
    OSMesaContext context = OSMesaCreateContextAttribs(
        (int[]){OSMESA_STENCIL_BITS, 1, OSMESA_ACCUM_BITS, 8, OSMESA_PROFILE, OSMESA_COMPAT_PROFILE,
                OSMESA_CONTEXT_MAJOR_VERSION, 1, OSMESA_CONTEXT_MINOR_VERSION, 5, 0},
        NULL);
    CHECK(OSMesaMakeCurrent(context, memory, GL_UNSIGNED_BYTE, 1, 1) && OSMesaGetCurrentContext() == context);
    CHECK(integer(GL_STENCIL_BITS) == 8 && integer(GL_ACCUM_RED_BITS) == 16);
    OSMesaDestroyContext(context);
    CHECK(!OSMesaCreateContextAttribs((int[]){OSMESA_CONTEXT_MAJOR_VERSION, 2, OSMESA_CONTEXT_MINOR_VERSION, 1, 0},
                                      NULL));
    CHECK(!OSMesaCreateContextAttribs((int[]){OSMESA_PROFILE, OSMESA_CORE_PROFILE, 0}, NULL));
    CHECK(!OSMesaCreateContextAttribs((int[]){OSMESA_DEPTH_BITS, -1, 0}, NULL));
    CHECK(!OSMesaCreateContextAttribs((int[]){0x777, 1, 0}, NULL));
    CHECK(!OSMesaCreateContext(OSMESA_COLOR_INDEX, NULL) && !OSMesaCreateContext(GL_FOG, NULL));
}

static void bad_arguments_leave_the_context_current(void) {
    OSMesaContext current = OSMesaGetCurrentContext(), stale = OSMesaCreateContext(OSMESA_RGBA, NULL);
    GLubyte memory[4];
    OSMesaDestroyContext(stale);
    OSMesaDestroyContext(stale);
    OSMesaDestroyContext(NULL);
    CHECK(!OSMesaMakeCurrent(stale, memory, GL_UNSIGNED_BYTE, 1, 1) && !OSMesaCreateContext(OSMESA_RGBA, stale));
    CHECK(!OSMesaMakeCurrent(current, NULL, GL_UNSIGNED_BYTE, 1, 1));
    CHECK(!OSMesaMakeCurrent(current, memory, GL_INT, 1, 1));
    CHECK(!OSMesaMakeCurrent(current, memory, GL_UNSIGNED_BYTE, 0, 1));
    CHECK(!OSMesaMakeCurrent(current, memory, GL_UNSIGNED_BYTE, 1, -1));
    CHECK(!OSMesaMakeCurrent(current, memory, GL_UNSIGNED_BYTE, osmesa_integer(OSMESA_MAX_WIDTH) + 1, 1));
    CHECK(!OSMesaGetProcAddress(NULL) && !OSMesaGetProcAddress("glNoSuchCommand"));
    OSMesaColorClamp(GL_TRUE);
    OSMesaPostprocess(current, "no such filter", 1);
    CHECK(OSMesaGetCurrentContext() == current && osmesa_integer(OSMESA_WIDTH) == SIDE);
}

static void shared_objects_outlive_the_context_that_made_them(void) {
    Canvas maker = open_canvas(SIDE, NULL);
    glBindTexture(GL_TEXTURE_2D, 5);
    glNewList(1, GL_COMPILE);
    fill(GREEN);
    glEndList();
    Canvas stranger = open_canvas(SIDE, NULL);
    CHECK(!glIsList(1) && !glIsTexture(5));
    Canvas heir = open_canvas(SIDE, maker.context);
    close_canvas(maker);
    glCallList(1);
    CHECK(glIsTexture(5) && pixel(8, 8) == GREEN);
    close_canvas(stranger);
    close_canvas(heir);
}

int main(void) {
    RUN_BARE(each_format_and_type_has_its_layout);
    RUN_BARE(rgb_565_takes_its_own_type_only);
    RUN_BARE(rows_have_a_length_and_a_direction);
    RUN_BARE(drawing_goes_over_what_the_memory_holds);
    RUN_BARE(other_memory_keeps_the_state_and_spares_the_old);
    RUN_BARE(the_buffers_can_be_asked_for);
    RUN_BARE(attributes_choose_the_buffers_and_the_version);
    RUN(bad_arguments_leave_the_context_current);
    RUN_BARE(shared_objects_outlive_the_context_that_made_them);
    return summary();
}
