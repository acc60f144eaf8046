/* A program in the C of 1989. */

#include <GL/osmesa.h>
#include <stddef.h>

int main(void) {
    GLubyte pixel[4];
    GLint depth = 0;
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    OSMesaMakeCurrent(context, pixel, GL_UNSIGNED_BYTE, 1, 1);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glGetIntegerv(GL_ATTRIB_STACK_DEPTH, &depth);
    OSMesaDestroyContext(context);
    return depth != 1;
}
