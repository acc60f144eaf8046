/* What the benchmark's scenes share. */

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>

typedef struct {
    const char *name;
    int width, height;
    void (*prepare)(void); /* May be null. */
    void (*frame)(void);   /* Draws the same picture each time. The caller clears before it, and finishes after it. */
    int operations;        /* If not 0, a frame is this many operations, and draws nothing. */
} Scene;

/* Each list ends with a scene without a name. */
extern const Scene state_scenes[], geometry_scenes[], fill_scenes[], pixel_scenes[];

extern int width, height;
/* Multiplies the number of primitives. */
extern int amount;

/* From a fixed sequence. */
float random_between(float low, float high);
/* Binds a new square texture with all its mipmaps: soft checks, with holes in the alpha. */
GLuint make_texture(int size, GLenum minify);
void use_window_coordinates(void);
void use_perspective(void);
