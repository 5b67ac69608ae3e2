/* The yardsticks for boards/pico/thumb.py. Each is compiled alone, with -DFOLDED or without. */
#include <stdint.h>

#ifdef FOLDED
/* The same arithmetic as crossbuck_fw.sensing.kernels.correlate. */
void kernel(const uint16_t *samples, const int16_t *table, uint32_t *blocks, int pairs) {
    for (int block = 0; block < 10; block++) {
        const uint16_t *early = samples + 2 * block * pairs, *late = early + 4 * pairs - 2;
        int32_t v_re = 0, v_im = 0, i_re = 0, i_im = 0;
        for (const int16_t *k = table; early < late; early += 2, late -= 2, k += 2) {
            v_re += (early[0] + late[0] - 65536) * k[0];
            v_im += (early[0] - late[0]) * k[1];
            i_re += (early[1] + late[1] - 65536) * k[0];
            i_im += (early[1] - late[1]) * k[1];
        }
        *blocks++ = (v_re >> 13) + (1 << 18);
        *blocks++ = (v_im >> 13) + (1 << 18);
        *blocks++ = (i_re >> 13) + (1 << 18);
        *blocks++ = (i_im >> 13) + (1 << 18);
    }
}
#else
/* The least that a detector can do: each sample once, into I and Q, with no overlapping windows. */
void kernel(const uint16_t *samples, const int16_t *table, uint32_t *blocks, int pairs) {
    for (int block = 0; block < 20; block++) {
        const uint16_t *sample = samples + 2 * (block / 2) * pairs + block % 2;
        int32_t re = 0, im = 0;
        for (int k = 0; k < pairs; k++) {
            re += (sample[2 * k] - 32768) * table[2 * k];
            im += (sample[2 * k] - 32768) * table[2 * k + 1];
        }
        *blocks++ = re;
        *blocks++ = im;
    }
}
#endif
