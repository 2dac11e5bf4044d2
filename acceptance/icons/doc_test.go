// Package icons_test shows over HTTP how icons are stored, served, looked up
// and deleted.
package icons_test
