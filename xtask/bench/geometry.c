/* Scenes of many small primitives. */

#include "bench.h"

#include <math.h>
#include <stdlib.h>

enum { CELLS = 150, LINES = 20000 };

typedef struct {
    GLfloat position[3], normal[3];
} Vertex;

static Vertex *vertices;
static GLuint *indices, list;
static int index_count;

static void use_light(void) {
    use_perspective();
    glEnable(GL_DEPTH_TEST), glEnable(GL_LIGHTING), glEnable(GL_LIGHT0);
    glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat[]){1, 2, 3, 0});
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (GLfloat[]){0.9f, 0.6f, 0.2f, 1});
    glMaterialfv(GL_FRONT, GL_SPECULAR, (GLfloat[]){0.6f, 0.6f, 0.6f, 1});
    glMaterialf(GL_FRONT, GL_SHININESS, 24);
}

/* A rippled sheet that nearly fills the frame. */
static void make_sheet(int columns, int rows) {
    Vertex *vertex = vertices = malloc((columns + 1) * (rows + 1) * sizeof *vertices);
    GLuint *index = indices = malloc((index_count = 6 * columns * rows) * sizeof *indices);
    for (int row = 0; row <= rows; row++)
        for (int column = 0; column <= columns; column++) {
            const float x = (2.f * column / columns - 1) * 2.4f * width / height, y = (2.f * row / rows - 1) * 2.4f;
            const float across = 0.6f * cosf(3 * x) * sinf(3 * y), up = 0.6f * sinf(3 * x) * cosf(3 * y);
            const float length = sqrtf(across * across + up * up + 1), z = 0.2f * sinf(3 * x) * sinf(3 * y) - 5;
            *vertex++ = (Vertex){{x, y, z}, {-across / length, -up / length, 1 / length}};
            const GLuint here = row * (columns + 1) + column, above = here + columns + 1;
            const GLuint cell[6] = {here, here + 1, above + 1, here, above + 1, above};
            for (int i = 0; i < 6 && row < rows && column < columns; i++) *index++ = cell[i];
        }
    glEnableClientState(GL_VERTEX_ARRAY), glEnableClientState(GL_NORMAL_ARRAY);
    glVertexPointer(3, GL_FLOAT, sizeof *vertices, vertices->position);
    glNormalPointer(GL_FLOAT, sizeof *vertices, vertices->normal);
}

static void prepare_sheet(void) { use_light(), make_sheet(CELLS, CELLS * amount); }

static void draw_immediately(void) {
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < index_count; i++)
        glNormal3fv(vertices[indices[i]].normal), glVertex3fv(vertices[indices[i]].position);
    glEnd();
}

static void prepare_list(void) {
    prepare_sheet();
    glNewList(list = glGenLists(1), GL_COMPILE);
    draw_immediately();
    glEndList();
}

static void draw_list(void) { glCallList(list); }

static void draw_indexed(void) { glDrawElements(GL_TRIANGLES, index_count, GL_UNSIGNED_INT, indices); }

static void draw_by_element(void) {
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < index_count; i++) glArrayElement(indices[i]);
    glEnd();
}

/* The same triangles in a random order, which no cache likes. */
static void prepare_shuffled(void) {
    prepare_sheet();
    for (int triangle = 0; triangle < index_count; triangle += 3)
        for (int corner = 0, other = 3 * (int)random_between(0, triangle / 3); corner < 3; corner++) {
            const GLuint kept = indices[triangle + corner];
            indices[triangle + corner] = indices[other + corner], indices[other + corner] = kept;
        }
}

/* Many draws of a tiny mesh, each with its own matrix and material. */
static void prepare_objects(void) { use_light(), make_sheet(3, 2), glEnable(GL_NORMALIZE); }

static void draw_objects(void) {
    for (int i = 0; i < 2000; i++) {
        glPushMatrix();
        glTranslatef(i % 50 * 0.17f - 4.2f, i / 50 * 0.12f - 2.4f, -5);
        glRotatef(i, 0, 0, 1), glScalef(0.02f, 0.02f, 0.02f);
        glMaterialfv(GL_FRONT, GL_DIFFUSE, (GLfloat[]){i % 7 / 7.f, i % 5 / 5.f, 0.5f, 1});
        draw_indexed();
        glPopMatrix();
    }
}

static void prepare_small_frame(void) {
    use_light(), make_sheet(10, 10);
    make_texture(32, GL_LINEAR_MIPMAP_LINEAR), glEnable(GL_TEXTURE_2D), glEnable(GL_TEXTURE_GEN_S),
        glEnable(GL_TEXTURE_GEN_T);
}

static void prepare_start(void) { use_light(), make_sheet(10, 10); }

static struct {
    GLfloat ends[2][2];
    GLubyte colors[2][3];
} lines[LINES];

static void prepare_lines(void) {
    use_window_coordinates();
    for (int i = 0; i < LINES; i++) {
        const float x = random_between(0, width), y = random_between(0, height);
        for (int end = 0; end < 2; end++) {
            lines[i].ends[end][0] = x + random_between(-15, 15), lines[i].ends[end][1] = y + random_between(-15, 15);
            for (int component = 0; component < 3; component++)
                lines[i].colors[end][component] = random_between(100, 200);
        }
    }
}

static void draw_ends(GLenum mode) {
    glBegin(mode);
    for (int i = 0; i < LINES; i++)
        for (int end = 0; end < 2; end++) glColor3ubv(lines[i].colors[end]), glVertex2fv(lines[i].ends[end]);
    glEnd();
}

static void draw_lines(void) { draw_ends(GL_LINES); }

static void draw_points(void) { glPointSize(3), draw_ends(GL_POINTS); }

const Scene geometry_scenes[] = {
    {"immediate", 1280, 720, prepare_sheet, draw_immediately, 0},
    {"list", 1280, 720, prepare_list, draw_list, 0},
    {"indexed", 1280, 720, prepare_sheet, draw_indexed, 0},
    {"array-element", 1280, 720, prepare_sheet, draw_by_element, 0},
    {"shuffled", 1280, 720, prepare_shuffled, draw_indexed, 0},
    {"objects", 1280, 720, prepare_objects, draw_objects, 0},
    {"small-frames", 84, 84, prepare_small_frame, draw_indexed, 0},
    {"start", 1280, 720, prepare_start, draw_immediately, 0},
    {"lines", 1280, 720, prepare_lines, draw_lines, 0},
    {"points", 1280, 720, prepare_lines, draw_points, 0},
    {0},
};
