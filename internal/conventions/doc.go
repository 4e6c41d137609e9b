// Package conventions holds the tests of the project as a whole: which package
// may import which, and that the pages generated from tables are fresh.
package conventions
