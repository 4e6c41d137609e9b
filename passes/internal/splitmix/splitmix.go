// Package splitmix hashes integers. Unlike hash/maphash it takes no random seed, so every compile makes the same choices.
package splitmix

// Scramble is the finaliser of SplitMix64.
func Scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
