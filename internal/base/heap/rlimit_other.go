//go:build !linux

package heap

import "errors"

func addressSpace() (uint64, error) { return 0, errors.ErrUnsupported }
