package apiclient

import "sync"

// Together sends requests at the same moment, and counts their statuses.
func Together(count int, request func(i int) Reply) map[int]int {
	statuses, begin := make([]int, count), make(chan struct{})
	var running sync.WaitGroup
	for i := range count {
		running.Go(func() {
			<-begin
			statuses[i] = request(i).Status
		})
	}
	close(begin)
	running.Wait()
	counted := map[int]int{}
	for _, status := range statuses {
		counted[status]++
	}
	return counted
}
