// The twin of orbits.hop.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct { double re, im; } Z;
typedef struct { Z place, speed; } Mass;

static Z add(Z a, Z b) { return (Z){a.re + b.re, a.im + b.im}; }
static Z sub(Z a, Z b) { return (Z){a.re - b.re, a.im - b.im}; }
static Z mul(Z a, Z b) { return (Z){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
static Z scale(double k, Z a) { return (Z){k * a.re, k * a.im}; }
static double norm(Z a) { return a.re * a.re + a.im * a.im; }

static int64_t escape(Z c) {
    int64_t n = 0;
    for (Z z = {0, 0}; n < 600 && norm(z) <= 4; n++) z = add(mul(z, z), c);
    return n;
}

static void tick(Mass *ms, int64_t n) {
    for (int64_t a = 0; a < n; a++) {
        Z pull = {0, 0};
        for (int64_t b = 0; b < n; b++) {
            Z d = sub(ms[b].place, ms[a].place);
            pull = add(pull, scale(1 / (1 + norm(d)), d));
        }
        ms[a].speed = add(ms[a].speed, scale(0.001, pull));
    }
    for (int64_t a = 0; a < n; a++) ms[a].place = add(ms[a].place, scale(0.001, ms[a].speed));
}

int main(void) {
    int64_t total = 0;
    for (int y = 0; y < 800; y++)
        for (int x = 0; x < 800; x++) total += escape((Z){x / 320.0 - 2, y / 320.0 - 1.25});
    printf("%lld\n", (long long)total);
    Mass *ms = calloc(64, sizeof(Mass));
    for (int k = 0; k < 64; k++) ms[k].place = (Z){k % 8, (k * k) % 13 / 2.0};
    for (int step = 0; step < 25000; step++) tick(ms, 64);
    printf("%.15g\n%.15g\n", ms->place.re, ms->place.im);
    free(ms);
}
