/* Under a cap on the address space, a failed allocation is GL_OUT_OF_MEMORY, and the context goes on working. */

#include <sys/resource.h>
#include <unistd.h>

#include "check.h"

enum { HUGE_SIDE = 8192, SPARE_BYTES = 64 << 20 };

static void cap_memory(void) {
    unsigned long pages = 0;
    struct rlimit limit;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(fscanf(file, "%lu", &pages) == 1 && !getrlimit(RLIMIT_AS, &limit));
    fclose(file);
    limit.rlim_cur = pages * sysconf(_SC_PAGESIZE) + SPARE_BYTES;
    CHECK(!setrlimit(RLIMIT_AS, &limit));
}

static void check_that_it_works(void) {
    fill(GREEN);
    glFinish();
    CHECK_EQUAL(pixel(8, 8), GREEN);
}

static void check_that_it_ran_out_and_works(GLenum error) {
    CHECK_EQUAL(error, GL_OUT_OF_MEMORY);
    check_that_it_works();
}

static void a_huge_texture(void) {
    CHECK(integer(GL_MAX_TEXTURE_SIZE) >= HUGE_SIDE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, HUGE_SIDE, HUGE_SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    check_that_it_ran_out_and_works(glGetError());
}

static void a_huge_buffer_object(void) {
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, 1 << 30, NULL, GL_STATIC_DRAW);
    check_that_it_ran_out_and_works(glGetError());
}

static void a_huge_renderbuffer(void) {
    GLuint name;
    glGenRenderbuffers(1, &name);
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, HUGE_SIDE, HUGE_SIDE);
    check_that_it_ran_out_and_works(glGetError());
}

static void a_huge_drawable(void) {
    GLubyte never_touched[4];
    CHECK(!OSMesaMakeCurrent(OSMesaGetCurrentContext(), never_touched, GL_UNSIGNED_BYTE, HUGE_SIDE, HUGE_SIDE));
    check_that_it_works();
}

static void many_textures(void) {
    GLenum error = GL_NO_ERROR;
    GLuint name = 0;
    while (!error && name < 10000) {
        glBindTexture(GL_TEXTURE_2D, ++name);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 512, 512, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        error = glGetError();
    }
    for (; name; name--) glDeleteTextures(1, &name);
    check_that_it_ran_out_and_works(error);
}

static void an_endless_list(void) {
    static GLubyte image[256][256][4];
    glNewList(1, GL_COMPILE);
    for (int round = 0; round < 2000; round++) glDrawPixels(256, 256, GL_RGBA, GL_UNSIGNED_BYTE, image);
    glEndList();
    GLenum error = glGetError();
    glDeleteLists(1, 1);
    check_that_it_ran_out_and_works(error);
}

/* Drawing it piece by piece would be as right as running out. */
static void a_huge_primitive(void) {
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, 16 << 20, NULL, GL_STATIC_DRAW);
    glVertexPointer(2, GL_SHORT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_POLYGON, 0, 4 << 20);
    GLenum error = glGetError();
    CHECK(error == GL_NO_ERROR || error == GL_OUT_OF_MEMORY);
    check_that_it_works();
}

int main(void) {
    cap_memory();
    RUN(a_huge_texture);
    RUN(a_huge_buffer_object);
    RUN(a_huge_renderbuffer);
    RUN(a_huge_drawable);
    RUN(many_textures);
    RUN(an_endless_list);
    RUN(a_huge_primitive);
    return summary();
}
