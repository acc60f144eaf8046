// The stacks as C++ uses them: popped by destructors, also while an exception unwinds.

#include "check.h"

namespace {

struct Saved {
    explicit Saved(GLbitfield mask) {
        glPushAttrib(mask);
        glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    }
    ~Saved() {
        glPopClientAttrib();
        glPopAttrib();
    }
};

void an_exception_restores_the_state() {
    try {
        Saved saved(GL_LINE_BIT);
        glLineWidth(3);
        glEnableClientState(GL_NORMAL_ARRAY);
        throw integer(GL_LINE_WIDTH);
    } catch (GLint width) {
        CHECK_EQUAL(width, 3);
    }
    CHECK(integer(GL_LINE_WIDTH) == 1 && !glIsEnabled(GL_NORMAL_ARRAY));
}

} // namespace

int main() {
    RUN(an_exception_restores_the_state);
    return summary();
}
