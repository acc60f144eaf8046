/* Saves a picture as an uncompressed PNG file, so that the examples need no library for it. */

#include <stdint.h>
#include <stdio.h>

typedef struct {
    FILE *file;
    uint32_t crc, adler_low, adler_high;
} Png;

static void png_put(Png *png, uint32_t value, int bytes) {
    while (bytes--) {
        png->crc ^= (uint8_t)fputc(value >> 8 * bytes & 255, png->file);
        for (int bit = 0; bit < 8; bit++) png->crc = png->crc >> 1 ^ (png->crc & 1 ? 0xedb88320 : 0);
    }
}

static void png_put_data(Png *png, uint8_t byte) {
    png_put(png, byte, 1);
    png->adler_low = (png->adler_low + byte) % 65521;
    png->adler_high = (png->adler_high + png->adler_low) % 65521;
}

static void png_begin_chunk(Png *png, const char *name, uint32_t length) {
    png_put(png, length, 4);
    png->crc = 0xffffffff;
    while (*name) png_put(png, *name++, 1);
}

static void png_end_chunk(Png *png) { png_put(png, ~png->crc, 4); }

/* `rgb` has the top row first, and is at most 21,844 pixels wide. Returns whether it has worked. */
static int save_png(const char *path, const uint8_t *rgb, int width, int height) {
    Png png = {fopen(path, "wb"), 0, 1, 0};
    const uint32_t line = 1 + 3 * width, swapped = (line & 255) << 8 | line >> 8;
    if (!png.file) return 0;
    fputs("\x89PNG\r\n\x1a\n", png.file);
    png_begin_chunk(&png, "IHDR", 13);
    png_put(&png, width, 4), png_put(&png, height, 4), png_put(&png, 0x08020000, 4), png_put(&png, 0, 1);
    png_end_chunk(&png);

    png_begin_chunk(&png, "IDAT", 2 + height * (5 + line) + 4);
    png_put(&png, 0x7801, 2);
    for (int y = 0; y < height; y++) { /* Each row is a stored block of deflate. */
        png_put(&png, y == height - 1, 1), png_put(&png, swapped, 2), png_put(&png, ~swapped, 2);
        png_put_data(&png, 0);
        for (int at = 0; at < 3 * width; at++) png_put_data(&png, *rgb++);
    }
    png_put(&png, png.adler_high << 16 | png.adler_low, 4);
    png_end_chunk(&png);

    png_begin_chunk(&png, "IEND", 0);
    png_end_chunk(&png);
    const int has_failed = ferror(png.file);
    return !fclose(png.file) && !has_failed;
}
