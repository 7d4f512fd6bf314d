package value

// Shared returns the number below which IDs mean the same in s and in another table, since both extend one.
func (s *Symbols) Shared(other *Symbols) int {
	for own := s; own != nil; own = own.parent {
		for theirs := other; theirs != nil; theirs = theirs.parent {
			if own == theirs {
				return own.Len()
			}
		}
	}
	return 0
}
