/* What every test program shares: checks that say where they failed, a context to draw on, and threads. */

#ifndef CHECK_H
#define CHECK_H

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#include <GL/osmesa.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* A command that Opengl32.dll does not export. */
#define NEWER(command) ((__typeof__(&command))(void (*)(void))OSMesaGetProcAddress(#command))

enum { MOST_REPORTS = 20 };
static int failed_checks, passed_cases, failed_cases;

static inline void check_equal(double actual, double expected, const char *what, const char *file, int line) {
    if (actual != expected && __sync_fetch_and_add(&failed_checks, 1) < MOST_REPORTS) {
        printf("%s:%d: %s is %.9g (%#llx), not %.9g (%#llx)\n", file, line, what, actual, (long long)actual, expected,
               (long long)expected);
    }
}

#define CHECK_EQUAL(actual, expected) check_equal(actual, expected, #actual, __FILE__, __LINE__)
#define CHECK(condition) check_equal(!!(condition), 1, #condition, __FILE__, __LINE__)
#define CHECK_ERROR(code) CHECK_EQUAL(glGetError(), code)

static inline void run_case(const char *name, void (*body)(void)) {
    int before = failed_checks;
    body();
    if (failed_checks == before) {
        passed_cases++;
    } else {
        failed_cases++;
        printf("FAILED: %s\n", name);
    }
    fflush(stdout);
}

/* What main returns. */
static inline int summary(void) {
    printf("%d passed, %d failed\n", passed_cases, failed_cases);
    return failed_checks != 0;
}

static inline GLint integer(GLenum name) {
    GLint values[16] = {-12345};
    glGetIntegerv(name, values);
    return values[0];
}

static inline GLfloat component(GLenum name, int index) {
    GLfloat values[16] = {0};
    glGetFloatv(name, values);
    return values[index];
}

static inline void *pointer(GLenum name) {
    void *value = NULL;
    glGetPointerv(name, &value);
    return value;
}

/* Colours are 0xRRGGBB. */
enum { BLACK = 0, RED = 0xff0000, GREEN = 0x00ff00, BLUE = 0x0000ff, WHITE = 0xffffff };

static inline void color(int rgb) { glColor3ub(rgb >> 16, rgb >> 8 & 255, rgb & 255); }

static inline void clear_to(int rgb) {
    glClearColor((rgb >> 16) / 255.0f, (rgb >> 8 & 255) / 255.0f, (rgb & 255) / 255.0f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

static inline void fill(int rgb) {
    color(rgb);
    glRectf(-1, -1, 1, 1);
}

static inline int pixel(int x, int y) {
    GLubyte rgba[4] = {1, 2, 3, 4};
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    return rgba[0] << 16 | rgba[1] << 8 | rgba[2];
}

/* A square of memory with a context that has every buffer. */
typedef struct {
    OSMesaContext context;
    int side;
    GLubyte *pixels;
} Canvas;

static inline void use_canvas(const Canvas *canvas) {
    CHECK(OSMesaMakeCurrent(canvas->context, canvas->pixels, GL_UNSIGNED_BYTE, canvas->side, canvas->side));
}

/* It is current afterwards. */
static inline Canvas open_canvas(int side, OSMesaContext share) {
    Canvas canvas;
    canvas.context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 16, share);
    canvas.side = side;
    canvas.pixels = (GLubyte *)calloc(side * side, 4);
    use_canvas(&canvas);
    return canvas;
}

static inline void close_canvas(Canvas canvas) {
    OSMesaDestroyContext(canvas.context);
    free(canvas.pixels);
}

/* Finishes the drawing, which must have left more than one colour, and hashes it with FNV-1a. */
static inline unsigned finished_sum(Canvas canvas) {
    const int size = 4 * canvas.side * canvas.side;
    unsigned sum = 2166136261u;
    glFinish();
    CHECK(memcmp(canvas.pixels, canvas.pixels + 4, size - 4));
    for (int at = 0; at < size; at++) sum = (sum ^ canvas.pixels[at]) * 16777619u;
    return sum;
}

enum { SIDE = 16 };
static void (*case_on_canvas)(void);

static inline void run_on_canvas(void) {
    Canvas canvas = open_canvas(SIDE, NULL);
    case_on_canvas();
    CHECK_ERROR(GL_NO_ERROR);
    close_canvas(canvas);
}

/* A case that makes its own contexts. */
#define RUN_BARE(body) run_case(#body, body)
/* A case that gets a fresh context, and must leave no error in it. */
#define RUN(body) (case_on_canvas = body, run_case(#body, run_on_canvas))

#endif
