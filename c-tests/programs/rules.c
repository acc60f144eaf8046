/* The frame for calls that are generated from the table, each of which breaks one rule.
 *
 * Built as it stands, it prints the values of the variables that its arguments name, in each situation. Built with
 * CASES naming a file of `CASE` lines, it makes those calls.
 */

#include "check.h"
#include <glassbox.h>

static GLubyte memory[1 << 16];

static void fresh(void) {}
static void inside_begin_end(void) { glBegin(GL_POINTS); }
static void compiling(void) { glNewList(9, GL_COMPILE_AND_EXECUTE); }
static void second_unit(void) { NEWER(glActiveTexture)(GL_TEXTURE1); }

static void selecting(void) {
    glSelectBuffer(64, (GLuint *)memory);
    glRenderMode(GL_SELECT);
}

static void feeding_back(void) {
    glFeedbackBuffer(64, GL_2D, (GLfloat *)memory);
    glRenderMode(GL_FEEDBACK);
}

static void full_stacks(void) {
    selecting();
    while (integer(GL_ATTRIB_STACK_DEPTH) < integer(GL_MAX_ATTRIB_STACK_DEPTH)) glPushAttrib(0);
    while (integer(GL_CLIENT_ATTRIB_STACK_DEPTH) < integer(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH)) glPushClientAttrib(0);
    while (integer(GL_MODELVIEW_STACK_DEPTH) < integer(GL_MAX_MODELVIEW_STACK_DEPTH)) glPushMatrix();
    while (integer(GL_NAME_STACK_DEPTH) < integer(GL_MAX_NAME_STACK_DEPTH)) glPushName(1);
}

static void colour_only(GLenum target) {
    NEWER(glBindRenderbufferEXT)(GL_RENDERBUFFER, 1);
    NEWER(glRenderbufferStorage)(GL_RENDERBUFFER, GL_RGBA8, 4, 4);
    NEWER(glBindFramebufferEXT)(target, 1);
    NEWER(glFramebufferRenderbuffer)(target, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1);
}

static void drawing_to_object(void) { colour_only(GL_FRAMEBUFFER); }
static void reading_from_object(void) { colour_only(GL_READ_FRAMEBUFFER); }

#ifdef CASES

static void provoke(const char *name, void (*situation)(void), void (*call)(void), GLenum code) {
    Canvas canvas = open_canvas(1, NULL);
    int failed_before = failed_checks;
    /* The error flag is state too, and can be cleared only after glEnd. */
    if (situation != inside_begin_end) situation();
    GlassboxSnapshot *before = glassboxSnapshot();
    if (situation == inside_begin_end) situation();
    fprintf(stderr, "\ncase: %s\n", name);
    fflush(stderr);
    call();
    if (situation == inside_begin_end) glEnd();
    CHECK_ERROR(code);
    CHECK_ERROR(GL_NO_ERROR);
    CHECK(glassboxUnchanged(before));
    fprintf(stderr, "end of case\n");
    fflush(stderr);
    if (failed_checks == failed_before) {
        passed_cases++;
    } else {
        failed_cases++;
        printf("FAILED: %s\n", name);
    }
    glassboxFreeSnapshot(before);
    close_canvas(canvas);
}

#define CASE(number, name, situation, code, call) static void call_##number(void) { call; }
#include CASES
#undef CASE

int main(void) {
#define CASE(number, name, situation, code, call) provoke(name, situation, call_##number, code);
#include CASES
    (void)fresh, (void)compiling, (void)second_unit, (void)feeding_back, (void)full_stacks;
    (void)drawing_to_object, (void)reading_from_object;
    return summary();
}

#else

static void print_state(const char *name, void (*situation)(void), int count, char **variables) {
    Canvas canvas = open_canvas(1, NULL);
    situation();
    if (situation == inside_begin_end) glEnd();
    printf("%s", name);
    for (int i = 0; i < count; i++) {
        GLenum variable = atoi(variables[i]);
        int is_pointer = variable == GL_SELECTION_BUFFER_POINTER || variable == GL_FEEDBACK_BUFFER_POINTER;
        printf(" %d", is_pointer ? pointer(variable) != NULL : integer(variable));
    }
    printf("\n");
    CHECK_ERROR(GL_NO_ERROR);
    close_canvas(canvas);
}

#define PRINT(situation) print_state(#situation, situation, argc - 1, argv + 1)

int main(int argc, char **argv) {
    PRINT(fresh);
    PRINT(inside_begin_end);
    PRINT(compiling);
    PRINT(second_unit);
    PRINT(selecting);
    PRINT(feeding_back);
    PRINT(full_stacks);
    PRINT(drawing_to_object);
    PRINT(reading_from_object);
    return failed_checks != 0;
}

#endif
