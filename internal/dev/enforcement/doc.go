// Package enforcement holds the tests and the benchmark that run the scripts of credence sql on real servers.
package enforcement
