/* Making, using and destroying contexts leaves nothing behind. */

#ifdef _WIN32
#define PSAPI_VERSION 2
#include <windows.h>

#include <psapi.h>
#else
#include <unistd.h>
#endif
#include "check.h"

static double resident_bytes(void) {
#ifdef _WIN32
    PROCESS_MEMORY_COUNTERS counters = {0};
    CHECK(GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters));
    return counters.WorkingSetSize;
#else
    double pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(fscanf(file, "%*f %lf", &pages) == 1);
    fclose(file);
    return pages * sysconf(_SC_PAGESIZE);
#endif
}

/* Each is left with objects, a push, an open list and drawing that nobody has waited for. */
static void cycle(int count) {
    while (count--) {
        Canvas canvas = open_canvas(SIDE, NULL);
        glBindTexture(GL_TEXTURE_2D, 1);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, canvas.pixels);
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        glNewList(1, GL_COMPILE_AND_EXECUTE);
        fill(RED);
        close_canvas(canvas);
    }
}

static void ten_thousand_contexts_leave_no_growth(void) {
    cycle(500);
    const double before = resident_bytes();
    cycle(10000);
    const double growth = resident_bytes() - before;
    printf("grew by %.0f bytes\n", growth);
    CHECK(before > 0 && growth < 10000 * 32); /* The smallest block that each could leak. */
}

int main(void) {
    RUN_BARE(ten_thousand_contexts_leave_no_growth);
    return summary();
}
