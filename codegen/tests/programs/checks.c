/* A loader with --per-context and --check-errors, on a driver of OpenGL 1.1 that is made of these few functions. */
#include <glassbox/gl.h>

#include <stdio.h>
#include <string.h>

static GLenum error;
static int inside;

static const GLubyte *GLAPIENTRY get_string(GLenum name) {
    return (const GLubyte *)(name == GL_VERSION ? "1.1.0 Mock" : "GL_EXT_bgra_not GL_ARB_multitexture");
}

static GLenum GLAPIENTRY get_error(void) {
    GLenum code = inside ? GL_NO_ERROR : error;
    error = inside ? GL_INVALID_OPERATION : GL_NO_ERROR;
    return code;
}

static void GLAPIENTRY begin(GLenum mode) { inside = mode <= GL_POLYGON; }
static void GLAPIENTRY end(void) { inside = 0; }
static void GLAPIENTRY refuse_zero(GLenum value) { error = value == 0 ? GL_INVALID_ENUM : error; }

/* As glXGetProcAddress does, it finds any name. */
static GlassboxProc load(const char *name) {
    return strcmp(name, "glGetString") == 0  ? (GlassboxProc)get_string
           : strcmp(name, "glGetError") == 0 ? (GlassboxProc)get_error
           : strcmp(name, "glBegin") == 0    ? (GlassboxProc)begin
           : strcmp(name, "glEnd") == 0      ? (GlassboxProc)end
                                             : (GlassboxProc)refuse_zero;
}

static void report(const char *command, unsigned int code, const char *message) {
    printf("%s %#x %s\n", command, code, message);
}

int main(void) {
    static GlassboxGLContext context;
    glassboxSetGLErrorHandler(report);
    printf("version %d\n", glassboxLoadGL(&context, load));
    printf("flags %d %d %d %d\n", GLASSBOX_GL_VERSION_1_1, GLASSBOX_GL_VERSION_1_2, GLASSBOX_GL_ARB_multitexture,
           GLASSBOX_GL_EXT_bgra);
    glBegin(GL_POINTS);
    glArrayElement(1);
    glEnd();
    glActiveTextureARB(GL_TEXTURE1_ARB);
    glBlendEquation(GL_MIN);
    glEnable(0);
    printf("still %#x\n", glGetError());
    return 0;
}
