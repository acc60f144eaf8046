/* Times one scene on whichever libOSMesa the loader finds. `cargo xtask bench` runs it.
 *
 *     bench SCENE SECONDS AMOUNT AREA PICTURE
 *
 * AMOUNT multiplies the primitives and AREA the pixels. With 0 seconds, it draws once and times nothing but the start.
 * It saves the last frame as RGBA bytes in the file PICTURE, and prints one line of JSON.
 */

#define _POSIX_C_SOURCE 200809L
#include "bench.h"

#include <GL/osmesa.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_FRAMES = 20000, FEWEST_FRAMES = 3 };

int width, height, amount;

float random_between(float low, float high) {
    static unsigned state = 1;
    state = state * 1664525 + 1013904223;
    return low + (high - low) * (state >> 8) / 16777216.f;
}

GLuint make_texture(int size, GLenum minify) {
    GLubyte *texels = malloc(4 * size * size), *texel = texels;
    const float tint = random_between(0, 1);
    GLuint name;
    for (int y = 0; y < size; y++)
        for (int x = 0; x < size; x++, texel += 4) {
            const float across = sinf(x * 25.13274f / size), up = sinf(y * 25.13274f / size);
            texel[0] = 128 + 120 * across * up, texel[1] = 128 + 100 * tint * across, texel[2] = 128 + 100 * up;
            texel[3] = 160 + 90 * across * up;
        }
    glGenTextures(1, &name);
    glBindTexture(GL_TEXTURE_2D, name);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, minify);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, minify != GL_LINEAR && minify != GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    free(texels);
    return name;
}

void use_window_coordinates(void) {
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, width, 0, height, -1, 1);
    glMatrixMode(GL_MODELVIEW);
}

void use_perspective(void) {
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.5 * width / height, 0.5 * width / height, -0.5, 0.5, 1, 100);
    glMatrixMode(GL_MODELVIEW);
}

static double seconds_of(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Unlike getrusage, this does not count what the parent held before exec. */
static long peak_kilobytes(void) {
    FILE *status = fopen("/proc/self/status", "r");
    char line[256];
    long peak = 0;
    while (status && fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %ld", &peak);
    if (status) fclose(status);
    return peak;
}

static const Scene *find_scene(const char *name) {
    const Scene *const lists[] = {state_scenes, geometry_scenes, fill_scenes, pixel_scenes};
    for (size_t list = 0; list < sizeof lists / sizeof *lists; list++)
        for (const Scene *scene = lists[list]; scene->name; scene++)
            if (!strcmp(scene->name, name)) return scene;
    return NULL;
}

static void draw(const Scene *scene) {
    if (!scene->operations) glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    scene->frame();
    if (!scene->operations) glFinish();
}

static int fail(const char *message, const char *subject) {
    fprintf(stderr, "bench: %s %s\n", message, subject);
    return 1;
}

int main(int count, char **arguments) {
    static double times[MOST_FRAMES];
    if (count != 6) return fail("expected", "SCENE SECONDS AMOUNT AREA PICTURE");
    const Scene *scene = find_scene(arguments[1]);
    if (!scene) return fail("there is no scene", arguments[1]);
    const double duration = atof(arguments[2]), zoom = sqrt(atof(arguments[4]));
    amount = atoi(arguments[3]), width = scene->width * zoom, height = scene->height * zoom;

    void *pixels = calloc((size_t)width * height, 4);
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 0, NULL);
    if (!context || !OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, width, height))
        return fail("cannot make a context for", scene->name);
    glClearColor(0.2f, 0.2f, 0.4f, 1);
    if (scene->prepare) scene->prepare();
    draw(scene);
    const double first_picture = seconds_of(CLOCK_REALTIME);

    int frames = 0;
    double busy = 0, idle = 0;
    if (duration > 0) {
        draw(scene);
        busy = seconds_of(CLOCK_PROCESS_CPUTIME_ID);
        const double start = seconds_of(CLOCK_MONOTONIC);
        for (double now = start; frames < MOST_FRAMES && (frames < FEWEST_FRAMES || now < start + duration);) {
            const double before = now;
            draw(scene);
            times[frames++] = (now = seconds_of(CLOCK_MONOTONIC)) - before;
        }
        busy = (seconds_of(CLOCK_PROCESS_CPUTIME_ID) - busy) / frames;
        qsort(times, frames, sizeof *times, ascending);
        nanosleep(&(struct timespec){0, 2000000}, NULL);
        idle = seconds_of(CLOCK_PROCESS_CPUTIME_ID);
        nanosleep(&(struct timespec){0, 20000000}, NULL);
        idle = (seconds_of(CLOCK_PROCESS_CPUTIME_ID) - idle) / 0.02;
    }
    if (glGetError() != GL_NO_ERROR) return fail("OpenGL reports an error in", scene->name);

    const int operations = scene->operations ? scene->operations : 1;
    printf("{\"renderer\": \"%s\", \"seconds\": %g, \"cpu_seconds\": %g, \"idle_share\": %g, ",
           glGetString(GL_RENDERER), times[frames / 2] / operations, busy / operations, idle);
    printf("\"first_picture_at\": %.6f, \"peak_bytes\": %ld}\n", first_picture, 1024 * peak_kilobytes());
    if (scene->operations) glClear(GL_COLOR_BUFFER_BIT), glFinish();
    FILE *picture = fopen(arguments[5], "wb");
    if (!picture || fwrite(pixels, 4 * width, height, picture) != (size_t)height || fclose(picture))
        return fail("cannot write", arguments[5]);
    OSMesaDestroyContext(context);
    free(pixels);
    return 0;
}
