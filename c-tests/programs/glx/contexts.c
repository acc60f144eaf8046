/* GLX: versions, configurations, visuals and contexts. */

#include "../thread.h"
#include "x.h"

static int attribute(GLXFBConfig config, int name) {
    int value = -1;
    CHECK_EQUAL(glXGetFBConfigAttrib(display, config, name, &value), Success);
    return value;
}

static void the_version_is_1_4(void) {
    int major = 0, minor = 0;
    char text[80];
    CHECK(glXQueryVersion(display, &major, &minor) && major == 1 && minor == 4);
    CHECK(!strcmp(glXQueryServerString(display, 0, GLX_VERSION), "1.4") && !glXGetClientString(display, 99));
    CHECK(strstr(glXQueryExtensionsString(display, 0), "GLX_ARB_multisample"));
    CHECK(glXGetProcAddress((const GLubyte *)"glXCreatePbuffer") == (void (*)(void))glXCreatePbuffer);
    XGetErrorText(display, error_base + BAD_FBCONFIG, text, sizeof text);
    CHECK(strstr(text, "GLXBadFBConfig"));
}

static void configurations_are_selected_and_sorted(void) {
    GLXFBConfig plain = choose(True, None, 0);
    CHECK(attribute(plain, GLX_DOUBLEBUFFER) && !attribute(plain, GLX_ALPHA_SIZE) && !attribute(plain, GLX_SAMPLES));
    CHECK(attribute(plain, GLX_DEPTH_SIZE) == 24 && !attribute(plain, GLX_STENCIL_SIZE));
    CHECK(!attribute(choose(GLX_DONT_CARE, None, 0), GLX_DOUBLEBUFFER));
    CHECK_EQUAL(attribute(choose(True, GLX_SAMPLES, 2), GLX_SAMPLES), 4);
    CHECK_EQUAL(attribute(choose(True, GLX_ACCUM_RED_SIZE, 1), GLX_ACCUM_BLUE_SIZE), 16);
    CHECK(choose(False, GLX_FBCONFIG_ID, attribute(plain, GLX_FBCONFIG_ID)) == plain);
    CHECK(!choose(True, GLX_STEREO, True) && !choose(True, GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT));
    CHECK(!choose(True, GLX_SAMPLES, 8) && !choose(True, 0x7777, 1));
    CHECK_EQUAL(glXGetFBConfigAttrib(display, plain, 0x7777, &(int){0}), GLX_BAD_ATTRIBUTE);
}

static void each_configuration_has_the_buffers_that_it_reports(void) {
    static const int pairs[][2] = {
        {GLX_GREEN_SIZE, GL_GREEN_BITS},     {GLX_ALPHA_SIZE, GL_ALPHA_BITS},         {GLX_DEPTH_SIZE, GL_DEPTH_BITS},
        {GLX_STENCIL_SIZE, GL_STENCIL_BITS}, {GLX_ACCUM_RED_SIZE, GL_ACCUM_RED_BITS}, {GLX_SAMPLES, GL_SAMPLES},
        {GLX_DOUBLEBUFFER, GL_DOUBLEBUFFER},
    };
    int count = 0;
    GLXFBConfig *configs = glXGetFBConfigs(display, 0, &count);
    CHECK(count >= 48);
    for (int at = 0; at < count; at++) {
        GLXContext context = new_context(configs[at], NULL);
        Window window = new_window(configs[at], 4);
        CHECK(glXMakeCurrent(display, window, context));
        for (int it = 0; it < COUNT(pairs); it++)
            CHECK_EQUAL(integer(pairs[it][1]), attribute(configs[at], pairs[it][0]));
        glXDestroyContext(display, context);
    }
    XFree(configs);
}

static void a_visual_means_what_it_was_chosen_for(void) {
    CHECK(!glXChooseVisual(display, 0, (int[]){GLX_DOUBLEBUFFER, None}));
    for (int is_double = 0; is_double < 2; is_double++) {
        int value = -1, wishes[] = {GLX_RGBA, GLX_STENCIL_SIZE, 1, is_double ? GLX_DOUBLEBUFFER : None, None};
        XVisualInfo *visual = glXChooseVisual(display, 0, wishes);
        CHECK(glXGetConfig(display, visual, GLX_DOUBLEBUFFER, &value) == Success && value == is_double);
        CHECK_EQUAL(glXGetConfig(display, visual, 0x7777, &value), GLX_BAD_ATTRIBUTE);
        GLXContext context = glXCreateContext(display, visual, NULL, True);
        CHECK(glXIsDirect(display, context));
        CHECK(glXMakeCurrent(display, XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 4, 4, 0, 0, 0),
                             context));
        CHECK(integer(GL_DRAW_BUFFER) == (is_double ? GL_BACK : GL_FRONT) && integer(GL_STENCIL_BITS) == 8);
        glXDestroyContext(display, context);

        visual->visualid = 1;
        CHECK(glXGetConfig(display, visual, GLX_USE_GL, &value) == Success && !value);
        CHECK(!glXCreateContext(display, visual, NULL, True));
        CHECK_X_ERROR(BadValue);
        XFree(visual);
    }
}

static GLXContext with_attributes(const int *attributes) {
    PFNGLXCREATECONTEXTATTRIBSARBPROC create =
        (void *)glXGetProcAddressARB((const GLubyte *)"glXCreateContextAttribsARB");
    return create(display, choose(True, None, 0), NULL, True, attributes);
}

static void versions_above_1_5_are_refused(void) {
    glXDestroyContext(display, with_attributes((int[]){GLX_CONTEXT_MINOR_VERSION_ARB, 5, None}));
    CHECK_X_ERROR(Success);
    CHECK(!with_attributes((int[]){GLX_CONTEXT_MAJOR_VERSION_ARB, 3, GLX_CONTEXT_MINOR_VERSION_ARB, 3, None}));
    CHECK_GLX_ERROR(BAD_FBCONFIG);
    CHECK(!with_attributes((int[]){GLX_CONTEXT_MINOR_VERSION_ARB, 6, None}));
    CHECK_X_ERROR(BadMatch);
    CHECK(!with_attributes((int[]){GLX_CONTEXT_PROFILE_MASK_ARB, 0, None}));
    CHECK_GLX_ERROR(BAD_PROFILE);
    CHECK(!with_attributes((int[]){0x7777, 0, None}));
    CHECK_X_ERROR(BadValue);
}

static GLXContext context;
static GLXPbuffer pbuffer;

static void make_one_current(void) {
    context = new_context(choose(False, None, 0), NULL);
    pbuffer = new_pbuffer(choose(False, None, 0), 4, 4);
    CHECK(glXMakeCurrent(display, pbuffer, context));
}

static void try_to_take_it(void *unused) {
    (void)unused;
    CHECK(!glXMakeCurrent(display, pbuffer, context) && !glXGetCurrentContext());
}

static void making_current_has_its_errors(void) {
    int value = 0;
    make_one_current();
    CHECK(glXGetCurrentDisplay() == display && glXGetCurrentDrawable() == pbuffer && !OSMesaGetCurrentContext());
    CHECK(glXQueryContext(display, context, GLX_RENDER_TYPE, &value) == Success && value == GLX_RGBA_TYPE);
    CHECK(!glXMakeCurrent(display, None, context));
    CHECK_X_ERROR(BadMatch);
    CHECK(!glXMakeCurrent(display, pbuffer, NULL));
    CHECK_X_ERROR(BadMatch);
    CHECK(!glXMakeCurrent(display, pbuffer + 100, context));
    CHECK_GLX_ERROR(BAD_DRAWABLE);
    CHECK(!new_context(NULL, NULL));
    CHECK_GLX_ERROR(BAD_FBCONFIG);
    in_other_thread(try_to_take_it, NULL);
    CHECK_X_ERROR(BadAccess);

    glSelectBuffer(1, (GLuint *)&value);
    glRenderMode(GL_SELECT);
    CHECK(!glXMakeCurrent(display, None, NULL));
    CHECK_GLX_ERROR(BAD_CONTEXT_STATE);
    glRenderMode(GL_RENDER);

    glXDestroyContext(display, context);
    fill(RED);
    CHECK(glXGetCurrentContext() == context && pixel(1, 1) == RED);
    CHECK(glXMakeCurrent(display, None, NULL) && !glXMakeCurrent(display, pbuffer, context));
    CHECK_GLX_ERROR(BAD_CONTEXT);
}

static void state_is_copied_by_mask_and_lists_are_shared(void) {
    make_one_current();
    GLXContext other = new_context(choose(True, None, 0), context);
    GLuint list = glGenLists(1);
    glLineWidth(3);
    glPointSize(3);
    glXCopyContext(display, context, other, GL_LINE_BIT);
    glXCopyContext(display, other, context, GL_POINT_BIT);
    CHECK_X_ERROR(BadAccess);
    CHECK(glXMakeCurrent(display, pbuffer, other));
    CHECK(integer(GL_LINE_WIDTH) == 3 && integer(GL_POINT_SIZE) == 1 && glIsList(list));
    glXDestroyContext(display, other);
    glXDestroyContext(display, context);
}

int main(void) {
    XInitThreads();
    RUN_ON_DISPLAY(the_version_is_1_4);
    RUN_ON_DISPLAY(configurations_are_selected_and_sorted);
    RUN_ON_DISPLAY(each_configuration_has_the_buffers_that_it_reports);
    RUN_ON_DISPLAY(a_visual_means_what_it_was_chosen_for);
    RUN_ON_DISPLAY(versions_above_1_5_are_refused);
    RUN_ON_DISPLAY(making_current_has_its_errors);
    RUN_ON_DISPLAY(state_is_copied_by_mask_and_lists_are_shared);
    return summary();
}
