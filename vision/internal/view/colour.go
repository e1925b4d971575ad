package view

// Distance returns the largest difference in a channel between two colours.
func Distance(a, b [Channels]uint8) uint8 {
	return max(max(a[0], b[0])-min(a[0], b[0]), max(a[1], b[1])-min(a[1], b[1]), max(a[2], b[2])-min(a[2], b[2]))
}
