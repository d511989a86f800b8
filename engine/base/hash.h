/* A 64-bit hash for identities and seeds. Stored runs are found by it, so it must never change. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Chain calls by passing one result as the next `hash`; start from 0. */
uint64_t fh_hash_bytes(uint64_t hash, const void *bytes, size_t count);
uint64_t fh_hash_number(uint64_t hash, uint64_t number);
