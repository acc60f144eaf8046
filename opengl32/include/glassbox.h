/* Snapshots of OpenGL's state, so that a test can see whether a function leaves it as it found it:
 *
 *     GlassboxSnapshot *before = glassboxSnapshot();
 *     draw_overlay();
 *     assert(glassboxUnchanged(before));
 *     glassboxFreeSnapshot(before);
 *
 * None of these functions changes any state, raises an OpenGL error or is compiled into a display list.
 */
#ifndef GLASSBOX_H
#define GLASSBOX_H

#include <stddef.h>

#ifdef _WIN32
#define GLASSBOX_CALL __stdcall
#else
#define GLASSBOX_CALL
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct GlassboxSnapshot GlassboxSnapshot;

/* The state of this thread's current context, or NULL if it has none. */
GlassboxSnapshot *GLASSBOX_CALL glassboxSnapshot(void);

/* NULL is ignored. */
void GLASSBOX_CALL glassboxFreeSnapshot(GlassboxSnapshot *snapshot);

/* 1 if the current context has the state of `before`. Otherwise 0, after a line on standard error for each variable
 * that differs, with both values and the call that last set it. */
int GLASSBOX_CALL glassboxUnchanged(const GlassboxSnapshot *before);

/* How many variables differ, or -1 if a snapshot is NULL. Unless `text` is NULL, it gets their lines, cut to `size`
 * bytes with the final zero. */
int GLASSBOX_CALL glassboxCompare(const GlassboxSnapshot *before, const GlassboxSnapshot *after, char *text,
                                  size_t size);

/* Snapshots as JSON files, which later releases read too. On Windows, paths are UTF-8. A failure gives 0 or NULL, and
 * says why on standard error. */
int GLASSBOX_CALL glassboxSaveSnapshot(const GlassboxSnapshot *snapshot, const char *path);
GlassboxSnapshot *GLASSBOX_CALL glassboxLoadSnapshot(const char *path);

#ifdef __cplusplus
}
#endif

#endif
