/* The two attribute stacks, in words and in a picture.
 *
 *     cargo xtask run examples/attrib_stacks.c [-- PICTURE.png]
 */

#include <GL/osmesa.h>
#include <stdio.h>

#include "save_png.h"
#include "still_life.h"

enum { WIDTH = 1000, HEIGHT = 440 };

static int integer(GLenum name) {
    GLint value;
    glGetIntegerv(name, &value);
    return value;
}

static void show(const char *calls) {
    printf("%-48s %6d %6d %8s %6d %10d\n", calls, integer(GL_ATTRIB_STACK_DEPTH), integer(GL_CLIENT_ATTRIB_STACK_DEPTH),
           glIsEnabled(GL_FOG) ? "on" : "off", integer(GL_LINE_WIDTH), integer(GL_UNPACK_ALIGNMENT));
}

#define SHOW(calls) (calls, show(#calls))

int main(int count, char **arguments) {
    static GLubyte pixels[HEIGHT * WIDTH * 3];
    const char *path = count > 1 ? arguments[1] : "attrib_stacks.png";
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGB, 24, 8, 16, NULL);
    if (!OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, WIDTH, HEIGHT)) {
        fputs("cannot make an OpenGL context\n", stderr);
        return 1;
    }
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    printf("%s, OpenGL %s\n\n", glGetString(GL_RENDERER), glGetString(GL_VERSION));

    printf("%-48s %6s %6s %8s %6s %10s\n", "", "server", "client", "fog", "width", "alignment");
    show("At first");
    SHOW(glPushAttrib(GL_FOG_BIT));
    SHOW(glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT));
    SHOW(glEnable(GL_FOG));
    SHOW(glLineWidth(3));
    SHOW(glPixelStorei(GL_UNPACK_ALIGNMENT, 1));
    SHOW(glPopClientAttrib());
    SHOW(glPopAttrib());
    puts("\nThe fog and the alignment are back. The line width is not, since only GL_LINE_BIT saves it.");
    glPopAttrib();
    printf("One pop too many gives %s.\n",
           glGetError() == GL_STACK_UNDERFLOW ? "GL_STACK_UNDERFLOW" : "another result");

    draw_still_life(WIDTH, HEIGHT);
    glFinish();
    const GLenum error = glGetError();
    OSMesaDestroyContext(context);
    if (error != GL_NO_ERROR) {
        fprintf(stderr, "drawing has raised the error %#x\n", error);
        return 1;
    }
    if (!save_png(path, pixels, WIDTH, HEIGHT)) {
        perror(path);
        return 1;
    }
    printf("Saved %s, in which each object pushes and pops the state that it needs.\n", path);
    return 0;
}
