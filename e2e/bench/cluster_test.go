//go:build bench

package bench_test

import (
	"sync"
	"testing"

	"github.com/twofold/twofold/e2e/clustertest"
	"github.com/twofold/twofold/e2e/harness"
)

func TestClusterRates(t *testing.T) {
	variables := append(clustertest.Start(t).Variables(), generousLimit)
	cluster := []*harness.Instance{harness.Start(t, variables...), harness.Start(t, variables...)}
	single := []*harness.Instance{harness.Start(t, generousLimit)}

	// rates spreads 32 connections over the nodes.
	rates := func(nodes []*harness.Instance) (commands, codes float64) {
		token := nodes[0].Register("Ada").NewToken()
		together := func(path, body string) (total float64) {
			tallies := make([]tally, len(nodes))
			var running sync.WaitGroup
			for i, node := range nodes {
				running.Go(func() {
					tallies[i] = load{connections: 32 / len(nodes), client: node.Bearer(token), path: path, body: body}.run(t.Context(), rounds*roundTime)
				})
			}
			running.Wait()
			for _, counted := range tallies {
				total += counted.rate(t, path)
			}
			return total
		}
		return together(accounts, newAccount), together(addAccount(nodes[0].Bearer(token)), "")
	}
	commands, codes := rates(cluster)
	singleCommands, singleCodes := rates(single)
	report(t, "Create an account, two nodes on three NATS servers", perSecond(commands)+"; a single node "+perSecond(singleCommands), "", true)
	report(t, "Recorded code, two nodes on three NATS servers", perSecond(codes)+"; a single node "+perSecond(singleCodes), "", true)
}
