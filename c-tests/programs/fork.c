/* Drawing in the child of fork(), which has none of its parent's threads. */

#include <sys/wait.h>

#include "check.h"
#include "scene.h"
#include "thread.h"

enum { LARGE = 256 };

static Canvas canvas;
static unsigned expected;

static void in_child(void (*body)(void)) {
    int status = -1;
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        alarm(120);
        body();
        exit(failed_checks != 0);
    }
    CHECK(waitpid(child, &status, 0) == child);
    CHECK_EQUAL(status, 0);
}

static void draw_with_a_new_context(void) {
    Canvas own = open_canvas(LARGE, NULL);
    draw_scene();
    CHECK_EQUAL(finished_sum(own), expected);
    close_canvas(own);
}

static void finish_and_draw_again(void) {
    CHECK_EQUAL(finished_sum(canvas), expected);
    clear_to(RED);
    draw_scene();
    CHECK_EQUAL(finished_sum(canvas), expected);
    in_child(draw_with_a_new_context);
}

static void both_go_on_with_unfinished_drawing(void) {
    clear_to(RED);
    glFinish();
    draw_scene();
    in_child(finish_and_draw_again);
    CHECK_EQUAL(finished_sum(canvas), expected);
}

static int is_over;

static void keep_drawing(void *unused) {
    (void)unused;
    while (!__sync_fetch_and_add(&is_over, 0)) draw_with_a_new_context();
}

static void other_threads_are_drawing_meanwhile(void) {
    Thread threads[2];
    for (int at = 0; at < COUNT(threads); at++) start_thread(&threads[at], keep_drawing, NULL);
    for (int round = 0; round < 20; round++) in_child(draw_with_a_new_context);
    take_step(&is_over);
    for (int at = 0; at < COUNT(threads); at++) join_thread(&threads[at]);
}

int main(void) {
    canvas = open_canvas(LARGE, NULL);
    draw_scene();
    expected = finished_sum(canvas);
    RUN_BARE(both_go_on_with_unfinished_drawing);
    RUN_BARE(other_threads_are_drawing_meanwhile);
    close_canvas(canvas);
    return summary();
}
