/* The smallest program that shows which library it has got, and that this draws. */

#include <GL/osmesa.h>
#include <stdio.h>

int main(void) {
    GLubyte pixel[4] = {0};
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    if (!OSMesaMakeCurrent(context, pixel, GL_UNSIGNED_BYTE, 1, 1)) return 1;
    glColor3ub(255, 128, 0);
    glRectf(-1, -1, 1, 1);
    glFinish();
    printf("%s has drawn %d %d %d\n", glGetString(GL_RENDERER), pixel[0], pixel[1], pixel[2]);
    OSMesaDestroyContext(context);
    return 0;
}
