/* The OSMesa interface of Glassbox: OpenGL contexts that draw into the program's own memory. */

#ifndef OSMESA_H
#define OSMESA_H

#include <GL/gl.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of the interface. */
#define OSMESA_MAJOR_VERSION 11
#define OSMESA_MINOR_VERSION 2
#define OSMESA_PATCH_VERSION 0

/* Formats. The letters give the order of a pixel's components in memory. */
#define OSMESA_RGBA GL_RGBA
#define OSMESA_BGRA 0x1
#define OSMESA_ARGB 0x2
#define OSMESA_RGB GL_RGB
#define OSMESA_BGR 0x4
#define OSMESA_RGB_565 0x5
#define OSMESA_COLOR_INDEX GL_COLOR_INDEX /* Always refused. */

/* For OSMesaPixelStore and OSMesaGetIntegerv. */
#define OSMESA_ROW_LENGTH 0x10 /* Pixels from one row to the next. At first 0, which means the width. */
#define OSMESA_Y_UP 0x11       /* At first 1: the bottom row comes first. */

/* For OSMesaGetIntegerv. */
#define OSMESA_WIDTH 0x20
#define OSMESA_HEIGHT 0x21
#define OSMESA_FORMAT 0x22
#define OSMESA_TYPE 0x23
#define OSMESA_MAX_WIDTH 0x24
#define OSMESA_MAX_HEIGHT 0x25

/* For OSMesaCreateContextAttribs, with OSMESA_FORMAT. */
#define OSMESA_DEPTH_BITS 0x30
#define OSMESA_STENCIL_BITS 0x31
#define OSMESA_ACCUM_BITS 0x32
#define OSMESA_PROFILE 0x33
#define OSMESA_CORE_PROFILE 0x34 /* Always refused. */
#define OSMESA_COMPAT_PROFILE 0x35
#define OSMESA_CONTEXT_MAJOR_VERSION 0x36
#define OSMESA_CONTEXT_MINOR_VERSION 0x37

typedef struct osmesa_context *OSMesaContext;
typedef void (*OSMESAproc)();

/* A context with 24 bits of depth and 8 of stencil, or NULL. It shares the objects of `sharelist`, if that is given. */
GLAPI OSMesaContext GLAPIENTRY OSMesaCreateContext(GLenum format, OSMesaContext sharelist);

/* The same with buffers of your choice; 0 bits leaves a buffer out. */
GLAPI OSMesaContext GLAPIENTRY OSMesaCreateContextExt(GLenum format, GLint depthBits, GLint stencilBits,
                                                      GLint accumBits, OSMesaContext sharelist);

/* The same from pairs of name and value that end with 0. The default is OSMESA_RGBA with no other buffer. */
GLAPI OSMesaContext GLAPIENTRY OSMesaCreateContextAttribs(const int *attribList, OSMesaContext sharelist);

/* The context's buffer is not touched again, even if the context is current in another thread. */
GLAPI void GLAPIENTRY OSMesaDestroyContext(OSMesaContext ctx);

/* Makes this thread draw with `ctx`. The pixels reach `buffer` at glFlush and glFinish, and when the thread gives the
 * context up. `type` is GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT or GL_FLOAT, and GL_UNSIGNED_SHORT_5_6_5 for
 * OSMESA_RGB_565. With NULL for `ctx` and `buffer`, the thread has no context afterwards. */
GLAPI GLboolean GLAPIENTRY OSMesaMakeCurrent(OSMesaContext ctx, void *buffer, GLenum type, GLsizei width,
                                             GLsizei height);

GLAPI OSMesaContext GLAPIENTRY OSMesaGetCurrentContext(void);

/* These two concern the current context. */
GLAPI void GLAPIENTRY OSMesaPixelStore(GLint pname, GLint value);
GLAPI void GLAPIENTRY OSMesaGetIntegerv(GLint pname, GLint *value);

/* A copy of the depth buffer that belongs to the context, bottom row first, in the low GL_DEPTH_BITS of each value. */
GLAPI GLboolean GLAPIENTRY OSMesaGetDepthBuffer(OSMesaContext c, GLint *width, GLint *height, GLint *bytesPerValue,
                                                void **buffer);

/* What OSMesaMakeCurrent was last given for the context. */
GLAPI GLboolean GLAPIENTRY OSMesaGetColorBuffer(OSMesaContext c, GLint *width, GLint *height, GLint *format,
                                                void **buffer);

/* Any function of OpenGL or of this header, or NULL. */
GLAPI OSMESAproc GLAPIENTRY OSMesaGetProcAddress(const char *funcName);

/* These two have no effect: colours are always clamped, as OpenGL 1.5 says, and there are no filters. */
GLAPI void GLAPIENTRY OSMesaColorClamp(GLboolean enable);
GLAPI void GLAPIENTRY OSMesaPostprocess(OSMesaContext osmesa, const char *filter, unsigned enable_value);

#ifdef __cplusplus
}
#endif

#endif /* OSMESA_H */
