// 64-bit hashes. They are wide enough to stand for the identity of what they hash, where a
// collision would cost accuracy and not safety.
#ifndef DRIPSTONE_BASE_HASH_H
#define DRIPSTONE_BASE_HASH_H

#include <stdint.h>
#include <string.h>

static inline uint64_t hash_mix(uint64_t hash, uint64_t value) {
    hash = (hash + UINT64_C(0x9e3779b97f4a7c15)) * UINT64_C(0xbf58476d1ce4e5b9);
    hash = (hash ^ hash >> 29 ^ value) * UINT64_C(0x94d049bb133111eb);
    return hash ^ hash >> 32;
}

static inline uint64_t hash_bytes(const void *bytes, size_t count) {
    const uint8_t *at = bytes;
    uint64_t hash = count;
    uint64_t word = 0;
    for (; count >= sizeof word; count -= sizeof word, at += sizeof word) {
        memcpy(&word, at, sizeof word);
        hash = hash_mix(hash, word);
    }
    for (word = 0; count; count--)
        word = word << 8 | *at++;
    return hash_mix(hash, word);
}

#endif
