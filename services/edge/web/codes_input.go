package web

import (
	"errors"
	"io"
	"slices"
	"strconv"
)

// uploaded returns the content of a form's file, or nil if none was chosen.
func (v *visit) uploaded(name string) ([]byte, error) {
	if v.MultipartForm == nil || len(v.MultipartForm.File[name]) == 0 {
		return nil, nil
	}
	file, err := v.MultipartForm.File[name][0].Open()
	if err != nil {
		return nil, err
	}
	content, err := io.ReadAll(file)
	return content, errors.Join(err, file.Close())
}

// numberIn reads a number that the page itself wrote. Anything else is 0.
func numberIn[N ~int | ~int64](text string) N {
	number, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return 0
	}
	return N(number)
}

func numbersIn[N ~int | ~int64](texts []string) []N {
	numbers := make([]N, len(texts))
	for i, text := range texts {
		numbers[i] = numberIn[N](text)
	}
	return numbers
}

func digitsOf[N ~int | ~int64](number N) string { return strconv.FormatInt(int64(number), 10) }

// shifted returns order with the ID in the form's "up" or "down" moved by one place.
func shifted[ID ~int64](order []ID, f form) (_ []ID, moved ID) {
	moved, step := numberIn[ID](f.Text("down")), 1
	if f.On("up") {
		moved, step = numberIn[ID](f.Text("up")), -1
	}
	if from := slices.Index(order, moved); from >= 0 && from+step >= 0 && from+step < len(order) {
		order[from], order[from+step] = order[from+step], order[from]
	}
	return order, moved
}
