#include "base/hash.h"

/* The SplitMix64 finaliser (Steele, Lea and Flood, 2014). */
uint64_t fh_hash_number(uint64_t hash, uint64_t number)
{
    uint64_t z = (hash ^ number) + 0x9e3779b97f4a7c15U;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27) * 0x94d049bb133111ebU;
    return z ^ z >> 31;
}

uint64_t fh_hash_bytes(uint64_t hash, const void *bytes, size_t count)
{
    const uint8_t *byte = bytes;
    for (size_t start = 0; start < count; start += 8) {
        uint64_t word = 0;
        for (size_t i = start; i < count && i < start + 8; i++)
            word = word << 8 | byte[i];
        hash = fh_hash_number(hash, word);
    }
    return fh_hash_number(hash, count);
}
