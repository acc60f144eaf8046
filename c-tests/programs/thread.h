/* Threads, on both systems. */

#ifndef THREAD_H
#define THREAD_H

#ifdef _WIN32
#include <windows.h>
#else
#include <pthread.h>
#include <unistd.h>
#endif
#include <stdlib.h>

typedef struct {
    void (*body)(void *);
    void *argument;
#ifdef _WIN32
    HANDLE handle;
#else
    pthread_t handle;
#endif
} Thread;

#ifdef _WIN32
static inline DWORD WINAPI thread_main(void *thread) {
#else
static inline void *thread_main(void *thread) {
#endif
    ((Thread *)thread)->body(((Thread *)thread)->argument);
    return 0;
}

static inline void start_thread(Thread *thread, void (*body)(void *), void *argument) {
    thread->body = body;
    thread->argument = argument;
#ifdef _WIN32
    if (!(thread->handle = CreateThread(NULL, 0, thread_main, thread, 0, NULL))) abort();
#else
    if (pthread_create(&thread->handle, NULL, thread_main, thread)) abort();
#endif
}

static inline void join_thread(Thread *thread) {
#ifdef _WIN32
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
#else
    pthread_join(thread->handle, NULL);
#endif
}

static inline void in_other_thread(void (*body)(void *), void *argument) {
    Thread thread;
    start_thread(&thread, body, argument);
    join_thread(&thread);
}

static inline void pause_briefly(void) {
#ifdef _WIN32
    Sleep(1);
#else
    usleep(1000);
#endif
}

/* Threads take turns by counting a step up. */
static inline void take_step(int *step) { __sync_fetch_and_add(step, 1); }

static inline void await_step(int *step, int wanted) {
    while (__sync_fetch_and_add(step, 0) < wanted) pause_briefly();
}

#endif
