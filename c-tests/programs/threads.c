/* Contexts and threads. */

#include "check.h"
#include "scene.h"
#include "thread.h"

enum { THREADS = 64, LARGE = 160, CONTESTED = 1 << 20 };

static int step;
static unsigned expected;

static unsigned draw_and_sum(Canvas canvas) {
    draw_scene();
    return finished_sum(canvas);
}

static void draw_alone(void *number) {
    CHECK(!OSMesaGetCurrentContext());
    Canvas canvas = open_canvas(LARGE, NULL);
    glListBase((size_t)number);
    take_step(&step);
    await_step(&step, THREADS);
    CHECK_EQUAL(draw_and_sum(canvas), expected);
    CHECK(OSMesaGetCurrentContext() == canvas.context && integer(GL_LIST_BASE) == (int)(size_t)number);
    close_canvas(canvas);
}

static void sixty_four_threads_draw_at_once(void) {
    Thread threads[THREADS];
    Canvas canvas = open_canvas(LARGE, NULL);
    expected = draw_and_sum(canvas);
    step = 0;
    for (size_t at = 0; at < THREADS; at++) start_thread(&threads[at], draw_alone, (void *)at);
    for (int at = 0; at < THREADS; at++) join_thread(&threads[at]);
    close_canvas(canvas);
}

static void define_texture(GLuint name, int rgb) {
    glBindTexture(GL_TEXTURE_2D, name);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, (GLubyte[]){rgb >> 16, rgb >> 8, rgb});
}

/* List 1 and texture 1 stay as they are. All threads fight over one more of each, and have their own too. */
static void share_objects(void *owner) {
    Canvas canvas = open_canvas(SIDE, owner);
    glEnable(GL_TEXTURE_2D);
    for (int round = 1; round <= 60; round++) {
        GLuint texture, list = glGenLists(1);
        glGenTextures(1, &texture);
        define_texture(texture, round);
        glNewList(list, GL_COMPILE);
        fill(WHITE);
        glEndList();

        define_texture(CONTESTED, round);
        glNewList(CONTESTED, GL_COMPILE_AND_EXECUTE);
        glCallList(1);
        glEndList();
        glCallList(CONTESTED);
        glDeleteLists(CONTESTED, round % 2);
        glDeleteTextures(round % 2, (GLuint[]){CONTESTED});
        glCallList(1);
        CHECK_EQUAL(pixel(8, 8), GREEN);

        glBindTexture(GL_TEXTURE_2D, texture);
        glCallList(list);
        CHECK_EQUAL(pixel(8, 8), round);
        glDeleteTextures(1, &texture);
        glDeleteLists(list, 1);
    }
    CHECK_ERROR(GL_NO_ERROR);
    close_canvas(canvas);
}

static void contexts_share_objects_across_threads(void) {
    Thread threads[8];
    define_texture(1, GREEN);
    glNewList(1, GL_COMPILE);
    glBindTexture(GL_TEXTURE_2D, 1);
    fill(WHITE);
    glEndList();
    glFinish();
    for (int at = 0; at < COUNT(threads); at++) start_thread(&threads[at], share_objects, OSMesaGetCurrentContext());
    for (int at = 0; at < COUNT(threads); at++) join_thread(&threads[at]);
}

/* It ends without giving the context up. */
static void carry_on(void *canvas) {
    use_canvas(canvas);
    CHECK_EQUAL(pixel(8, 8), integer(GL_ATTRIB_STACK_DEPTH));
    glPushAttrib(0);
    fill(integer(GL_ATTRIB_STACK_DEPTH));
}

static void a_context_moves_between_threads(void) {
    Canvas canvas = open_canvas(LARGE, NULL);
    CHECK(OSMesaMakeCurrent(NULL, NULL, 0, 0, 0));
    for (int round = 0; round < 3; round++) in_other_thread(carry_on, &canvas);
    carry_on(&canvas);

    in_other_thread(carry_on, &canvas); /* It is taken from us. */
    CHECK(!OSMesaGetCurrentContext());
    glPopAttrib();
    use_canvas(&canvas);
    CHECK(integer(GL_ATTRIB_STACK_DEPTH) == 5 && pixel(8, 8) == 5 && OSMesaGetCurrentContext() == canvas.context);
    close_canvas(canvas);
}

static void outlive_the_handle(void *canvas) {
    use_canvas(canvas);
    take_step(&step);
    await_step(&step, 2);
    fill(RED);
    glFinish();
    CHECK_EQUAL(pixel(8, 8), RED);
}

static void a_context_is_destroyed_while_current(void) {
    Thread thread;
    Canvas canvas = open_canvas(LARGE, NULL);
    draw_scene();
    close_canvas(canvas);
    CHECK(!OSMesaGetCurrentContext());
    draw_scene();

    canvas = open_canvas(LARGE, NULL);
    step = 0;
    start_thread(&thread, outlive_the_handle, &canvas);
    await_step(&step, 1);
    OSMesaDestroyContext(canvas.context);
    take_step(&step);
    join_thread(&thread);
    CHECK_EQUAL(canvas.pixels[0], 0);
    free(canvas.pixels);
    close_canvas(open_canvas(SIDE, NULL));
}

int main(void) {
    RUN_BARE(sixty_four_threads_draw_at_once);
    RUN(contexts_share_objects_across_threads);
    RUN_BARE(a_context_moves_between_threads);
    RUN_BARE(a_context_is_destroyed_while_current);
    return summary();
}
