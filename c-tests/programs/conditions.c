/* One case for each named condition of the table: calls that it refuses, beside the nearest that it lets pass. */

#include "check.h"
#include <glassbox.h>

static GLubyte memory[1024];

#define PASSES(call) (call, CHECK_ERROR(GL_NO_ERROR))
#define FAILS(code, call)                              \
    do {                                               \
        CHECK_ERROR(GL_NO_ERROR);                      \
        GlassboxSnapshot *before = glassboxSnapshot(); \
        call;                                          \
        CHECK_ERROR(code);                             \
        CHECK(glassboxUnchanged(before));              \
        glassboxFreeSnapshot(before);                  \
    } while (0)

static void bind_buffer(GLenum target) {
    NEWER(glBindBuffer)(target, 1);
    NEWER(glBufferData)(target, 64, memory, GL_STATIC_DRAW);
}

static void image(GLenum target, GLint internal_format, GLenum format) {
    glTexImage2D(target, 0, internal_format, 4, 4, 0, format, GL_UNSIGNED_BYTE, memory);
}

static void bind_framebuffer(GLenum target) {
    GLuint name;
    NEWER(glGenFramebuffers)(1, &name);
    NEWER(glBindFramebuffer)(target, name);
}

static GLuint attach(GLenum target, GLenum attachment, GLenum format, int samples) {
    GLuint name;
    NEWER(glGenRenderbuffers)(1, &name);
    NEWER(glBindRenderbuffer)(GL_RENDERBUFFER, name);
    NEWER(glRenderbufferStorageMultisample)(GL_RENDERBUFFER, samples, format, 4, 4);
    NEWER(glFramebufferRenderbuffer)(target, attachment, GL_RENDERBUFFER, name);
    return name;
}

static void colour_only(GLenum target, int samples) {
    bind_framebuffer(target);
    attach(target, GL_COLOR_ATTACHMENT0, GL_RGBA8, samples);
}

static void read_pixel(GLenum format) { glReadPixels(0, 0, 1, 1, format, GL_UNSIGNED_BYTE, memory); }

static void ask_attachment(GLenum attachment, GLenum name) {
    NEWER(glGetFramebufferAttachmentParameteriv)(GL_FRAMEBUFFER, attachment, name, (GLint *)memory);
}

static void no_buffer_bound(void) {
    FAILS(GL_INVALID_OPERATION, NEWER(glBufferData)(GL_ARRAY_BUFFER, 4, memory, GL_STATIC_DRAW));
    bind_buffer(GL_ELEMENT_ARRAY_BUFFER);
    FAILS(GL_INVALID_OPERATION, NEWER(glMapBuffer)(GL_ARRAY_BUFFER, GL_READ_ONLY));
    PASSES(NEWER(glBufferData)(GL_ELEMENT_ARRAY_BUFFER, 4, memory, GL_STATIC_DRAW));
}

static void buffer_is_mapped(void) {
    bind_buffer(GL_ARRAY_BUFFER);
    PASSES(NEWER(glMapBuffer)(GL_ARRAY_BUFFER, GL_READ_ONLY));
    FAILS(GL_INVALID_OPERATION, NEWER(glMapBuffer)(GL_ARRAY_BUFFER, GL_READ_ONLY));
    FAILS(GL_INVALID_OPERATION, NEWER(glBufferSubData)(GL_ARRAY_BUFFER, 0, 4, memory));
}

static void buffer_is_unmapped(void) {
    bind_buffer(GL_ARRAY_BUFFER);
    FAILS(GL_INVALID_OPERATION, NEWER(glUnmapBuffer)(GL_ARRAY_BUFFER));
    NEWER(glMapBuffer)(GL_ARRAY_BUFFER, GL_READ_ONLY);
    PASSES(NEWER(glUnmapBuffer)(GL_ARRAY_BUFFER));
}

static void outside_buffer(void) {
    bind_buffer(GL_ARRAY_BUFFER);
    PASSES(NEWER(glBufferSubData)(GL_ARRAY_BUFFER, 60, 4, memory));
    FAILS(GL_INVALID_VALUE, NEWER(glBufferSubData)(GL_ARRAY_BUFFER, 61, 4, memory));
    FAILS(GL_INVALID_VALUE, NEWER(glGetBufferSubData)(GL_ARRAY_BUFFER, 0, 65, memory));
}

static void array_is_mapped(void) {
    bind_buffer(GL_ARRAY_BUFFER);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    NEWER(glMapBuffer)(GL_ARRAY_BUFFER, GL_READ_ONLY);
    PASSES(glDrawArrays(GL_POINTS, 0, 1));
    glEnableClientState(GL_VERTEX_ARRAY);
    FAILS(GL_INVALID_OPERATION, glDrawArrays(GL_POINTS, 0, 1));
}

static void elements_are_mapped(void) {
    bind_buffer(GL_ELEMENT_ARRAY_BUFFER);
    PASSES(glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, NULL));
    NEWER(glMapBuffer)(GL_ELEMENT_ARRAY_BUFFER, GL_READ_ONLY);
    FAILS(GL_INVALID_OPERATION, glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, NULL));
}

static void any_is_negative(void) {
    GLint first[] = {0, 0}, count[] = {0, -1};
    PASSES(NEWER(glMultiDrawArrays)(GL_POINTS, first, count, 1));
    FAILS(GL_INVALID_VALUE, NEWER(glMultiDrawArrays)(GL_POINTS, first, count, 2));
}

static void any_is_no_texture(void) {
    GLuint names[] = {1, 2}, zero = 0;
    glBindTexture(GL_TEXTURE_2D, 1);
    PASSES(glAreTexturesResident(1, names, memory));
    FAILS(GL_INVALID_VALUE, glAreTexturesResident(2, names, memory));
    FAILS(GL_INVALID_VALUE, glAreTexturesResident(1, &zero, memory));
}

static void texture_has_other_target(void) {
    glBindTexture(GL_TEXTURE_2D, 1);
    PASSES(glBindTexture(GL_TEXTURE_2D, 1));
    FAILS(GL_INVALID_OPERATION, glBindTexture(GL_TEXTURE_1D, 1));
}

static void image_is_too_large(void) {
    GLint half = integer(GL_MAX_TEXTURE_SIZE) / 2;
    PASSES(glTexImage1D(GL_TEXTURE_1D, 1, GL_RGB, half + 2, 1, GL_RGB, GL_BYTE, NULL));
    FAILS(GL_INVALID_VALUE, glTexImage1D(GL_TEXTURE_1D, 1, GL_RGB, half + 2, 0, GL_RGB, GL_BYTE, NULL));
    PASSES(glTexImage1D(GL_PROXY_TEXTURE_1D, 1, GL_RGB, half + 2, 0, GL_RGB, GL_BYTE, NULL));
}

static void level_is_undefined(void) {
    image(GL_TEXTURE_2D, GL_RGB, GL_RGB);
    PASSES(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGB, GL_BYTE, memory));
    FAILS(GL_INVALID_OPERATION, glTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 1, 1, GL_RGB, GL_BYTE, memory));
}

static void outside_level(void) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 6, 4, 1, GL_RGB, GL_BYTE, NULL);
    PASSES(glTexSubImage2D(GL_TEXTURE_2D, 0, -1, -1, 6, 4, GL_RGB, GL_BYTE, memory));
    FAILS(GL_INVALID_VALUE, glTexSubImage2D(GL_TEXTURE_2D, 0, -2, -1, 1, 1, GL_RGB, GL_BYTE, memory));
    FAILS(GL_INVALID_VALUE, glTexSubImage2D(GL_TEXTURE_2D, 0, -1, 0, 6, 4, GL_RGB, GL_BYTE, memory));
}

static void format_misfits_level(void) {
    image(GL_TEXTURE_2D, GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT);
    PASSES(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_BYTE, memory));
    FAILS(GL_INVALID_OPERATION, glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGB, GL_BYTE, memory));
}

static void source_misfits_level(void) {
    image(GL_TEXTURE_2D, GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT);
    PASSES(glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1));
    colour_only(GL_READ_FRAMEBUFFER, 0);
    FAILS(GL_INVALID_OPERATION, glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1));
}

static void level_lacks(void) {
    image(GL_TEXTURE_2D, GL_RGB, GL_RGB);
    PASSES(glGetTexImage(GL_TEXTURE_2D, 0, GL_ALPHA, GL_BYTE, memory));
    FAILS(GL_INVALID_OPERATION, glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_BYTE, memory));
    FAILS(GL_INVALID_ENUM, glGetTexImage(GL_TEXTURE_2D, 0, GL_COLOR_INDEX, GL_BYTE, memory));
}

static void level_is_uncompressed(void) {
    image(GL_TEXTURE_2D, GL_RGB, GL_RGB);
    PASSES(glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED, (GLint *)memory));
    FAILS(GL_INVALID_OPERATION,
          glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE, (GLint *)memory));
    FAILS(GL_INVALID_OPERATION, NEWER(glGetCompressedTexImage)(GL_TEXTURE_2D, 0, memory));
}

static void query_is_active(void) {
    PASSES(NEWER(glBeginQuery)(GL_SAMPLES_PASSED, 1));
    FAILS(GL_INVALID_OPERATION, NEWER(glBeginQuery)(GL_SAMPLES_PASSED, 2));
}

static void no_query_is_active(void) {
    NEWER(glBeginQuery)(GL_SAMPLES_PASSED, 1);
    PASSES(NEWER(glEndQuery)(GL_SAMPLES_PASSED));
    FAILS(GL_INVALID_OPERATION, NEWER(glEndQuery)(GL_SAMPLES_PASSED));
}

static void is_active_query(void) {
    NEWER(glBeginQuery)(GL_SAMPLES_PASSED, 1);
    FAILS(GL_INVALID_OPERATION, NEWER(glGetQueryObjectiv)(1, GL_QUERY_RESULT, (GLint *)memory));
    NEWER(glEndQuery)(GL_SAMPLES_PASSED);
    PASSES(NEWER(glGetQueryObjectiv)(1, GL_QUERY_RESULT, (GLint *)memory));
}

static void is_no_query(void) {
    GLuint name;
    NEWER(glGenQueries)(1, &name);
    FAILS(GL_INVALID_OPERATION, NEWER(glGetQueryObjectiv)(name, GL_QUERY_RESULT, (GLint *)memory));
    NEWER(glBeginQuery)(GL_SAMPLES_PASSED, name);
    NEWER(glEndQuery)(GL_SAMPLES_PASSED);
    PASSES(NEWER(glGetQueryObjectiv)(name, GL_QUERY_RESULT, (GLint *)memory));
}

static void no_such_draw_buffer(void) {
    PASSES(glDrawBuffer(GL_FRONT_AND_BACK));
    FAILS(GL_INVALID_OPERATION, glDrawBuffer(GL_RIGHT));
    FAILS(GL_INVALID_OPERATION, glDrawBuffer(GL_COLOR_ATTACHMENT0));
    bind_framebuffer(GL_FRAMEBUFFER);
    PASSES(glDrawBuffer(GL_COLOR_ATTACHMENT0));
    FAILS(GL_INVALID_OPERATION, glDrawBuffer(GL_FRONT));
}

static void no_such_read_buffer(void) {
    PASSES(glReadBuffer(GL_LEFT));
    FAILS(GL_INVALID_OPERATION, glReadBuffer(GL_AUX0));
    FAILS(GL_INVALID_OPERATION, glReadBuffer(GL_FRONT_RIGHT));
}

static void source_lacks(void) {
    colour_only(GL_DRAW_FRAMEBUFFER, 0);
    PASSES(read_pixel(GL_DEPTH_COMPONENT));
    colour_only(GL_READ_FRAMEBUFFER, 0);
    FAILS(GL_INVALID_OPERATION, read_pixel(GL_DEPTH_COMPONENT));
    FAILS(GL_INVALID_OPERATION, read_pixel(GL_STENCIL_INDEX));
    PASSES(read_pixel(GL_RGB));
    glReadBuffer(GL_NONE);
    FAILS(GL_INVALID_OPERATION, read_pixel(GL_RGB));
}

static void stride_is_too_small(void) {
    PASSES(glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, (GLfloat *)memory));
    FAILS(GL_INVALID_VALUE, glMap1f(GL_MAP1_VERTEX_4, 0, 1, 3, 2, (GLfloat *)memory));
}

static void is_outside_lists(void) {
    FAILS(GL_INVALID_ENUM, glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, 1));
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    PASSES(glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, 1));
    glEndList();
    PASSES(glCallList(1));
}

static void outside_palette(void) {
    NEWER(glColorTableEXT)(GL_TEXTURE_2D, GL_RGB8, 4, GL_RGB, GL_UNSIGNED_BYTE, memory);
    PASSES(NEWER(glColorSubTableEXT)(GL_TEXTURE_2D, 2, 2, GL_RGB, GL_UNSIGNED_BYTE, memory));
    FAILS(GL_INVALID_VALUE, NEWER(glColorSubTableEXT)(GL_TEXTURE_2D, 3, 2, GL_RGB, GL_UNSIGNED_BYTE, memory));
}

static void draw_framebuffer_is_incomplete(void) {
    bind_framebuffer(GL_DRAW_FRAMEBUFFER);
    FAILS(GL_INVALID_FRAMEBUFFER_OPERATION, glClear(GL_COLOR_BUFFER_BIT));
    FAILS(GL_INVALID_FRAMEBUFFER_OPERATION, glBegin(GL_POINTS));
    PASSES(read_pixel(GL_RGB));
}

static void read_framebuffer_is_incomplete(void) {
    bind_framebuffer(GL_READ_FRAMEBUFFER);
    FAILS(GL_INVALID_FRAMEBUFFER_OPERATION, read_pixel(GL_RGB));
    PASSES(glClear(GL_COLOR_BUFFER_BIT));
}

static void source_is_multisampled(void) {
    colour_only(GL_DRAW_FRAMEBUFFER, 4);
    PASSES(read_pixel(GL_RGB));
    colour_only(GL_READ_FRAMEBUFFER, 4);
    FAILS(GL_INVALID_OPERATION, read_pixel(GL_RGB));
}

static void is_unknown_framebuffer(void) {
    FAILS(GL_INVALID_OPERATION, NEWER(glBindFramebuffer)(GL_FRAMEBUFFER, 7));
    PASSES(NEWER(glBindFramebufferEXT)(GL_FRAMEBUFFER, 7));
    PASSES(NEWER(glBindFramebuffer)(GL_FRAMEBUFFER, 7));
}

static void is_unknown_renderbuffer(void) {
    FAILS(GL_INVALID_OPERATION, NEWER(glBindRenderbuffer)(GL_RENDERBUFFER, 7));
    PASSES(NEWER(glBindRenderbufferEXT)(GL_RENDERBUFFER, 7));
    PASSES(NEWER(glBindRenderbuffer)(GL_RENDERBUFFER, 7));
}

static void is_no_renderbuffer(void) {
    bind_framebuffer(GL_FRAMEBUFFER);
    FAILS(GL_INVALID_OPERATION,
          NEWER(glFramebufferRenderbuffer)(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 7));
    NEWER(glBindRenderbufferEXT)(GL_RENDERBUFFER, 7);
    PASSES(NEWER(glFramebufferRenderbuffer)(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 7));
}

static void is_no_texture_of(void) {
    bind_framebuffer(GL_FRAMEBUFFER);
    glBindTexture(GL_TEXTURE_CUBE_MAP, 1);
    PASSES(NEWER(glFramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 1, 0));
    FAILS(GL_INVALID_OPERATION,
          NEWER(glFramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0));
    FAILS(GL_INVALID_OPERATION,
          NEWER(glFramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 2, 0));
}

static void attachment_is(void) {
    FAILS(GL_INVALID_ENUM, ask_attachment(GL_FRONT_LEFT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME));
    colour_only(GL_FRAMEBUFFER, 0);
    PASSES(ask_attachment(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE));
    FAILS(GL_INVALID_OPERATION, ask_attachment(GL_DEPTH_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE));
    FAILS(GL_INVALID_ENUM, ask_attachment(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL));
}

static void depth_and_stencil_differ(void) {
    bind_framebuffer(GL_FRAMEBUFFER);
    attach(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 0);
    PASSES(ask_attachment(GL_DEPTH_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME));
    attach(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 0);
    FAILS(GL_INVALID_OPERATION, ask_attachment(GL_DEPTH_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME));
}

static void cube_is_incomplete(void) {
    for (int face = 0; face < 5; face++) image(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, GL_RGB, GL_RGB);
    FAILS(GL_INVALID_OPERATION, NEWER(glGenerateMipmap)(GL_TEXTURE_CUBE_MAP));
    image(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, GL_RGB, GL_RGB);
    PASSES(NEWER(glGenerateMipmap)(GL_TEXTURE_CUBE_MAP));
}

static void blit_formats_differ(void) {
    OSMesaContext shallow = OSMesaCreateContextExt(OSMESA_RGBA, 16, 0, 0, NULL);
    CHECK(OSMesaMakeCurrent(shallow, memory, GL_UNSIGNED_BYTE, 4, 4));
    colour_only(GL_DRAW_FRAMEBUFFER, 0);
    attach(GL_DRAW_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 0);
    PASSES(NEWER(glBlitFramebuffer)(0, 0, 4, 4, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST));
    FAILS(GL_INVALID_OPERATION, NEWER(glBlitFramebuffer)(0, 0, 4, 4, 0, 0, 4, 4, GL_DEPTH_BUFFER_BIT, GL_NEAREST));
    OSMesaDestroyContext(shallow);
}

static void blit_samples_misfit(void) {
    colour_only(GL_READ_FRAMEBUFFER, 4);
    PASSES(NEWER(glBlitFramebuffer)(0, 0, 4, 4, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST));
    FAILS(GL_INVALID_OPERATION, NEWER(glBlitFramebuffer)(0, 0, 4, 4, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST));
}

int main(void) {
    RUN(no_buffer_bound);
    RUN(buffer_is_mapped);
    RUN(buffer_is_unmapped);
    RUN(outside_buffer);
    RUN(array_is_mapped);
    RUN(elements_are_mapped);
    RUN(any_is_negative);
    RUN(any_is_no_texture);
    RUN(texture_has_other_target);
    RUN(image_is_too_large);
    RUN(level_is_undefined);
    RUN(outside_level);
    RUN(format_misfits_level);
    RUN(source_misfits_level);
    RUN(level_lacks);
    RUN(level_is_uncompressed);
    RUN(query_is_active);
    RUN(no_query_is_active);
    RUN(is_active_query);
    RUN(is_no_query);
    RUN(no_such_draw_buffer);
    RUN(no_such_read_buffer);
    RUN(source_lacks);
    RUN(stride_is_too_small);
    RUN(is_outside_lists);
    RUN(outside_palette);
    RUN(draw_framebuffer_is_incomplete);
    RUN(read_framebuffer_is_incomplete);
    RUN(source_is_multisampled);
    RUN(is_unknown_framebuffer);
    RUN(is_unknown_renderbuffer);
    RUN(is_no_renderbuffer);
    RUN(is_no_texture_of);
    RUN(attachment_is);
    RUN(depth_and_stencil_differ);
    RUN(cube_is_incomplete);
    RUN_BARE(blit_formats_differ);
    RUN(blit_samples_misfit);
    return summary();
}
