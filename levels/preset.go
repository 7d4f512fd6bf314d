package levels

import "strconv"

// Preset returns the Spec of a well-known order: "tlp" or "selinux".
func Preset(name string) (Spec, bool) {
	switch fold(name) {
	case "tlp":
		spec := Chain("clear", "green", "amber", "amber+strict", "red")
		spec.Aliases = map[string]string{"white": "clear"}
		return spec, true
	case "selinux":
		spec := Chain(numbered("s", 16)...)
		spec.Compartments = numbered("c", 1024)
		spec.Aliases = map[string]string{"SystemLow": "s0", "SystemHigh": "s15:c0.c1023"}
		return spec, true
	}
	return Spec{}, false
}

func numbered(stem string, n int) []string {
	list := make([]string, n)
	for i := range list {
		list[i] = stem + strconv.Itoa(i)
	}
	return list
}
