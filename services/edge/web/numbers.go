package web

import "strconv"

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
