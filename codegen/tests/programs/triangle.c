/* A shaded triangle through a generated loader: with shaders if it is a core one, else from the fixed functions. */
#include <glassbox/gl.h>

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

enum { SIZE = 64, OSMESA_PROFILE = 0x33, OSMESA_CORE_PROFILE, OSMESA_MAJOR_VERSION = 0x36, OSMESA_MINOR_VERSION };

static const GLfloat corners[] = {-1, -1, 1, -1, -1, 1};

#ifdef GL_VERSION_3_3
static const int attributes[] = {OSMESA_PROFILE, OSMESA_CORE_PROFILE, OSMESA_MAJOR_VERSION, 3, OSMESA_MINOR_VERSION, 3, 0};

static void attach(GLuint program, GLenum kind, const char *source) {
    GLuint shader = glCreateShader(kind);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

static void draw(void) {
    GLuint program = glCreateProgram(), array, buffer;
    attach(program, GL_VERTEX_SHADER,
           "#version 330 core\nlayout(location = 0) in vec2 position; out vec3 color;"
           "void main() { color = mat3(1)[gl_VertexID]; gl_Position = vec4(position, 0, 1); }");
    attach(program, GL_FRAGMENT_SHADER,
           "#version 330 core\nin vec3 color; out vec4 result; void main() { result = vec4(color, 1); }");
    glLinkProgram(program);
    glUseProgram(program);
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}
#else
static const int attributes[] = {0};

static void draw(void) {
    int i;
    glBegin(GL_TRIANGLES);
    for (i = 0; i < 3; i++) {
        glColor3f(i == 0, i == 1, i == 2);
        glVertex2fv(corners + 2 * i);
    }
    glEnd();
}
#endif

/* ISO C has no cast from dlsym's result to a pointer to a function. */
static int find(void *library, const char *name, void *function) {
    void *address = library == NULL ? NULL : dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

int main(int argc, char **argv) {
    static GLubyte pixels[SIZE][SIZE][4];
    void *library = dlopen(argv[argc - 1], RTLD_NOW), *context;
    void *(*create_context)(const int *, void *);
    GLboolean (*make_current)(void *, void *, GLenum, GLsizei, GLsizei);
    GlassboxLoadFunction load;
    GLubyte pixel[3];

    if (!find(library, "OSMesaCreateContextAttribs", &create_context) ||
        !find(library, "OSMesaMakeCurrent", &make_current) || !find(library, "OSMesaGetProcAddress", &load)) {
        fprintf(stderr, "%s is no libOSMesa\n", argv[argc - 1]);
        return 1;
    }
    context = create_context(attributes, NULL);
    if (context == NULL || !make_current(context, pixels, GL_UNSIGNED_BYTE, SIZE, SIZE) || !glassboxLoadGL(load)) {
        fprintf(stderr, "%s gives no such context\n", argv[argc - 1]);
        return 1;
    }
    draw();
    glReadPixels(8, 24, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, pixel);
    printf("%d %d %d on %s\n", pixel[0], pixel[1], pixel[2], (const char *)glGetString(GL_RENDERER));
    return glGetError() != GL_NO_ERROR;
}
