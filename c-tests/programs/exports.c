/* What the library exports: OpenGL 1.1 alone on Windows, everything elsewhere. And what it does not load. */

#define _GNU_SOURCE
#include "check.h"

#ifdef _WIN32
#define EXPORTED(name) (void *)GetProcAddress(GetModuleHandleA("opengl32.dll"), name)
#define LOOKED_UP(name) (void *)wglGetProcAddress(name)
enum { EXPORTS_NEWER_COMMANDS = 0 };
#else
#include <dlfcn.h>
#define EXPORTED(name) dlsym(RTLD_DEFAULT, name)
#define LOOKED_UP(name) glXGetProcAddress(name)
void *glXGetProcAddress(const char *name);
enum { EXPORTS_NEWER_COMMANDS = 1 };
#endif

static void opengl_1_1_is_exported(void) {
    static const char *names[] = {"glAccum", "glViewport", "glPushClientAttrib", "glIndexubv", "glCopyTexSubImage1D"};
    for (int at = 0; at < COUNT(names); at++) {
        CHECK(EXPORTED(names[at]) && EXPORTED(names[at]) == (void *)OSMesaGetProcAddress(names[at]));
    }
}

static void the_rest_can_be_looked_up(void) {
    static const char *names[] = {"glTexImage3D",        "glActiveTextureARB",   "glBindBuffer",
                                  "glBlitFramebuffer",   "glGenFramebuffersEXT", "glColorTableEXT",
                                  "glAddSwapHintRectWIN"};
    for (int at = 0; at < COUNT(names); at++) {
        CHECK(LOOKED_UP(names[at]) && LOOKED_UP(names[at]) == (void *)OSMesaGetProcAddress(names[at]));
        CHECK_EQUAL(EXPORTED(names[at]) != NULL, EXPORTS_NEWER_COMMANDS);
    }
    CHECK(!LOOKED_UP("glCreateShader"));
}

#ifndef _WIN32
static void x11_is_not_loaded(void) {
    fill(RED);
    glFinish();
    CHECK(!dlopen("libX11.so.6", RTLD_LAZY | RTLD_NOLOAD));
}
#endif

int main(void) {
    RUN(opengl_1_1_is_exported);
    RUN(the_rest_can_be_looked_up);
#ifndef _WIN32
    RUN(x11_is_not_loaded);
#endif
    return summary();
}
