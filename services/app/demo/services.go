package demo

import "fmt"

// service is a made-up site at which the team has an account.
type service struct {
	name, colour string
	// drawing is an SVG path on a grid of 24.
	drawing string
	// counts marks a site that uses HOTP.
	counts bool
}

var (
	nimbus   = service{name: "Nimbus Cloud", colour: "#2f74d0", drawing: "M7 18a4 4 0 0 1-.5-8a5.5 5.5 0 0 1 10.7-.5a4.3 4.3 0 0 1-.2 8.5z"}
	forge    = service{name: "Branchworks", colour: "#5b4bc4", drawing: "M7 4v12m0 0a2 2 0 1 0 .01 0M17 5a2 2 0 1 0 .01 0M17 9c0 4-10 2-10 7"}
	domains  = service{name: "Dotted Domains", colour: "#0e8a7d", drawing: "M12 4a8 8 0 1 0 .01 0M4 12h16M12 4c-4.5 4-4.5 12 0 16M12 4c4.5 4 4.5 12 0 16"}
	postbox  = service{name: "Pigeon Mail", colour: "#d1493f", drawing: "M4 6h16v12H4zM4 7l8 6l8-6"}
	bank     = service{name: "Acorn Bank", colour: "#3d7d3a", drawing: "M4 9l8-5l8 5zM7 12v5M12 12v5M17 12v5M4 20h16", counts: true}
	payroll  = service{name: "Paper Payroll", colour: "#b06a12", drawing: "M6 4h12v16l-3-2l-3 2l-3-2l-3 2zM9.5 9h5M9.5 13h3"}
	chatter  = service{name: "Chatterbox", colour: "#c23d84", drawing: "M4 5h16v11h-9l-4 4v-4H4zM8.5 10.5h7"}
	beacon   = service{name: "Beacon Status", colour: "#d2601a", drawing: "M3 12h4l3-7l4 14l3-7h4"}
	crate    = service{name: "Crate Depot", colour: "#55657a", drawing: "M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5l8-4.5M12 12v9"}
	lifebuoy = service{name: "Lifebuoy Desk", colour: "#1684a8", drawing: "M12 4a8 8 0 1 0 .01 0M12 9a3 3 0 1 0 .01 0M6.5 6.5l3.3 3.3M17.5 6.5l-3.3 3.3M6.5 17.5l3.3-3.3M17.5 17.5l-3.3-3.3"}
	kite     = service{name: "Kite Couriers", colour: "#8a4fbf", drawing: "M20 4L3 11l7 3l3 7zM20 4L10 14"}
	easel    = service{name: "Easel Studio", colour: "#a8791a", drawing: "M4 20l1-5L16 4l4 4L9 19zM13 7l4 4"}
)

func (s service) icon() []byte {
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-6 -6 36 36" width="72" height="72">`+
		`<rect x="-6" y="-6" width="36" height="36" rx="8" fill="%s"/>`+
		`<path d="%s" fill="none" stroke="#fff" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round"/></svg>`, s.colour, s.drawing)
}
