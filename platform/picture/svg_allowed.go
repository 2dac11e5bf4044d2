package picture

import (
	"encoding/base64"
	"encoding/xml"
	"strings"
)

// Animation elements are absent: they can rewrite any attribute after the check.
var allowedElements = setOf(`
	svg g defs symbol use switch view title desc style image
	path rect circle ellipse line polyline polygon text tspan textPath
	linearGradient radialGradient stop pattern clipPath mask marker filter
	feBlend feColorMatrix feComponentTransfer feComposite feConvolveMatrix feDiffuseLighting
	feDisplacementMap feDistantLight feDropShadow feFlood feFuncA feFuncB feFuncG feFuncR
	feGaussianBlur feImage feMerge feMergeNode feMorphology feOffset fePointLight
	feSpecularLighting feSpotLight feTile feTurbulence`)

var (
	textElements      = setOf("text tspan textPath title desc")
	childlessElements = setOf("style title desc")
)

// No browser reads a URL out of these, so any text may stay.
var inertAttributes = setOf("id class d points role aria-label aria-hidden lang xml:lang xml:space")

var drawingAttributes = setOf(`
	version viewBox preserveAspectRatio width height x y x1 x2 y1 y2 z cx cy r rx ry fx fy fr dx dy
	pathLength transform transform-origin transform-box media systemLanguage requiredFeatures requiredExtensions
	fill fill-opacity fill-rule stroke stroke-dasharray stroke-dashoffset stroke-linecap stroke-linejoin
	stroke-miterlimit stroke-opacity stroke-width paint-order vector-effect color opacity display visibility
	overflow isolation mix-blend-mode shape-rendering image-rendering text-rendering color-rendering
	color-interpolation color-interpolation-filters enable-background
	offset stop-color stop-opacity gradientUnits gradientTransform spreadMethod
	patternUnits patternContentUnits patternTransform
	clip clip-path clip-rule clipPathUnits mask mask-type maskUnits maskContentUnits
	marker marker-start marker-mid marker-end markerUnits markerWidth markerHeight refX refY orient
	font-family font-size font-size-adjust font-stretch font-style font-variant font-weight
	letter-spacing word-spacing text-anchor text-decoration dominant-baseline alignment-baseline
	baseline-shift direction unicode-bidi writing-mode rotate textLength lengthAdjust startOffset method spacing side
	filter filterUnits primitiveUnits in in2 result mode type values operator k1 k2 k3 k4 stdDeviation edgeMode
	flood-color flood-opacity lighting-color tableValues slope intercept amplitude exponent radius scale
	xChannelSelector yChannelSelector order kernelMatrix kernelUnitLength divisor bias targetX targetY preserveAlpha
	surfaceScale diffuseConstant specularConstant specularExponent azimuth elevation limitingConeAngle
	pointsAtX pointsAtY pointsAtZ baseFrequency numOctaves seed stitchTiles`)

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// attributeName is "" for an attribute in a foreign namespace.
func attributeName(name xml.Name) string {
	switch name.Space {
	case "":
		return name.Local
	case xlinkNamespace, "xlink": // The prefix is often used undeclared.
		return "xlink:" + name.Local
	case xmlNamespace:
		return "xml:" + name.Local
	}
	return ""
}

func cleanAttribute(element, name, value string) (string, bool) {
	switch name {
	case "style":
		value = cleanDeclarations(withoutComments(value))
		return value, value != ""
	case "href", "xlink:href":
		if value = strings.TrimSpace(value); strings.HasPrefix(value, "#") {
			return value, true
		}
		if element == "image" || element == "feImage" {
			return embeddedRaster(value)
		}
	}
	return value, inertAttributes[name] || drawingAttributes[name] && isSafeCSS(value)
}

// embeddedRaster admits a data URL whose content is a raster image within the
// pixel limit, and labels it by that content.
func embeddedRaster(url string) (string, bool) {
	label, encoded, _ := strings.Cut(url, ";base64,")
	data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.Join(strings.Fields(encoded), ""), "="))
	if err != nil || !strings.HasPrefix(label, "data:") {
		return "", false
	}
	format, ok := rasterFormat(data)
	if !ok {
		return "", false
	}
	_, err = format.size(data)
	return "data:" + MIME(format.extension) + ";base64," + base64.StdEncoding.EncodeToString(data), err == nil
}
