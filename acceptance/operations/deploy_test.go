package operations_test

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v4"

	"github.com/twofold/twofold/internal/natstest"
	"github.com/twofold/twofold/platform/config"
)

type composeService struct {
	Image       string
	Profiles    []string
	Ports       []string
	Environment map[string]*string
}

// composeServices returns the services as Docker Compose reads them.
func composeServices(t *testing.T) map[string]composeService {
	t.Helper()
	if _, err := exec.LookPath("docker-compose"); err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip("docker-compose is not installed, so docker-compose.yml is NOT checked")
	}
	noSettings := filepath.Join(t.TempDir(), ".env")
	must(t, os.WriteFile(noSettings, nil, 0o600))
	command := exec.CommandContext(t.Context(), "docker-compose", "--env-file", noSettings, "--file", "../../docker-compose.yml",
		"--profile", "mail", "--profile", "cluster", "--profile", "eventstore", "config")
	var complaints strings.Builder
	command.Env, command.Stderr = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + t.TempDir()}, &complaints
	resolved, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %s", err, complaints.String())
	}
	var file struct{ Services map[string]composeService }
	must(t, yaml.Unmarshal(resolved, &file))
	return file.Services
}

func TestComposeFile(t *testing.T) {
	t.Parallel()
	services, profiles := composeServices(t), map[string][]string{}
	for _, name := range slices.Sorted(maps.Keys(services)) {
		service := services[name]
		profile := strings.Join(service.Profiles, ",")
		profiles[profile] = append(profiles[profile], name)
		if service.Image == "" {
			checkTwofoldSettings(t, name, service)
		}
		for _, port := range service.Ports {
			if !strings.HasPrefix(port, "127.0.0.1:") {
				t.Errorf("%s publishes %s beyond loopback", name, port)
			}
		}
	}
	want := map[string][]string{
		"": {"twofold"}, "mail": {"mailpit"}, "eventstore": {"eventstore", "on-eventstore"},
		"cluster": {"nats-1", "nats-2", "nats-3", "node-1", "node-2"},
	}
	if !maps.EqualFunc(profiles, want, slices.Equal) {
		t.Errorf("the profiles are %v, want %v", profiles, want)
	}

	variables := map[string]string{}
	for name, value := range services["nats-2"].Environment {
		variables[name] = *value
	}
	options := natstest.Configure(t, clusterFile, variables)
	if !options.SyncAlways || len(options.Routes) != 3 || options.Password != *services["node-1"].Environment["NATS_PASSWORD"] {
		t.Fatalf("nats-2 does not sync every write, know three servers and admit node-1: %+v", options)
	}
	if password, _ := options.Routes[0].User.Password(); password != options.Cluster.Password {
		t.Error("the routes do not carry the cluster's password")
	}
}

func checkTwofoldSettings(t *testing.T, name string, service composeService) {
	env := config.Environment{}
	for variable, value := range service.Environment {
		if value != nil {
			env[variable] = *value
		}
		if value != nil && !slices.Contains(config.Variables(), variable) {
			t.Errorf("%s sets %s, which Twofold does not read", name, variable)
		}
	}
	if _, err := config.Read(env); err != nil {
		t.Errorf("%s: %v", name, err)
	}
}
