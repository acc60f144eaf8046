/* Prints three things that the reference pages decide, for `cargo xtask conformance edited-pages`. */

#include "check.h"

static int restores_fog_color(GLbitfield mask) {
    static const GLfloat black[4] = {0, 0, 0, 0}, red[4] = {1, 0, 0, 1};
    glFogfv(GL_FOG_COLOR, black);
    glPushAttrib(mask);
    glFogfv(GL_FOG_COLOR, red);
    glPopAttrib();
    return component(GL_FOG_COLOR, 0) == 0;
}

int main(void) {
    static GLubyte pixels[4];
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    if (!OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 1, 1)) return 1;

    glPopAttrib();
    printf("empty pop: %#x\n", glGetError());

    printf("fog colour saved by:%s", restores_fog_color(GL_FOG_BIT) ? " fog" : "");
    printf("%s\n", restores_fog_color(GL_LINE_BIT) ? " line" : "");

    glNewList(1, GL_COMPILE);
    glPointSize(2);
    glEndList();
    printf("point size: %s\n", component(GL_POINT_SIZE, 0) == 2 ? "executed" : "compiled");

    OSMesaDestroyContext(context);
    return 0;
}
