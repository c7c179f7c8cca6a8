#include "ui/common/viewer/wall_actor.h"

#include "polydata/polydata.h"
#include "ui/common/style/theme.h"

#include <vtkActor.h>
#include <vtkFloatArray.h>
#include <vtkImageData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkShaderProperty.h>
#include <vtkTexture.h>
#include <vtkUniforms.h>

namespace atrialab {
namespace {

/// A multiple of three, so that the voltage threshold falls between two levels.
constexpr int paletteLevels = 192;

/// `wallShade` is described at `Colouring::shade`. Colour pales on the way down to the least
/// support.
constexpr const char* wallColourShader = R"(
    float share = cyclic != 0 ? fract(atan(wallShade.y, wallShade.x + 1e-20) / 6.2831853)
                              : wallShade.x / max(wallShade.y, 1e-6);
    float seam = 0.0;
    if (cyclic != 0 && bandShare > 0.0) {{
        float slope = clamp(min(fwidth(share), fwidth(fract(share + 0.5))), 1e-6, 0.01);
        seam = 1.0 - smoothstep(1.5, 2.5, min(share, 1.0 - share) / slope);
    }}
    share = shareOffset + shareScale * share;
    float contour = 1.0 - smoothstep(0.8, 1.6, abs(share - thresholdShare) / clamp(fwidth(share), 1e-7, 0.2));
    share = clamp(share, 0.0, 0.9999);
    float isochrone = 0.0;
    if (bandShare > 0.0) {{
        float band = share / bandShare;
        isochrone = 1.0 - smoothstep(0.4, 1.2, abs(band - round(band)) / clamp(fwidth(band), 1e-6, 0.2));
        isochrone *= step(0.5, band);
        share = min((floor(band) + 0.5) * bandShare, 0.9999);
    }}
    vec3 colour = texelFetch(palette, ivec2(clamp(int(share * {0}.0), 0, {0} - 1), 0), 0).rgb;
    colour *= 1.0 - max(0.75 * isochrone, contour);
    colour = mix(colour, vec3(0.35, 0.0, 0.05), seam);
    colour = mix(vec3({1:.4f}, {2:.4f}, {3:.4f}), colour, clamp((wallShade.z - {4}) / 0.15, 0.0, 1.0));
    ambientColor = ambientIntensity * colour;
    diffuseColor = diffuseIntensity * colour;
)";

} // namespace

WallActor::WallActor() : actor_(vtkSmartPointer<vtkActor>::New()) {
    const vtkNew<vtkPolyDataMapper> mapper;
    mapper->MapDataArrayToVertexAttribute("shade", "shade",
                                          vtkDataObject::FIELD_ASSOCIATION_POINTS);
    actor_->SetMapper(mapper);
    // Mostly ambient light, so that shading is not mistaken for a value on the colour bar.
    actor_->GetProperty()->SetAmbient(0.5);
    actor_->GetProperty()->SetDiffuse(0.5);
    actor_->GetProperty()->SetTexture("palette", vtkNew<vtkTexture>());

    vtkShaderProperty& shaders = *actor_->GetShaderProperty();
    const std::string declarations = "//VTK::Color::Dec\n";
    const std::string code = "//VTK::Color::Impl\n";
    shaders.AddVertexShaderReplacement(
        declarations, true, declarations + "in vec3 shade;\nout vec3 wallShade;\n", false);
    shaders.AddVertexShaderReplacement(code, true, code + "wallShade = shade;\n", false);
    shaders.AddFragmentShaderReplacement(declarations, true, declarations + "in vec3 wallShade;\n",
                                         false);
    shaders.AddFragmentShaderReplacement(
        code, true,
        code + fmt::format(fmt::runtime(wallColourShader), paletteLevels,
                           colours::unsupported.redF(), colours::unsupported.greenF(),
                           colours::unsupported.blueF(), minimumSupport),
        false);
    setScale({.layer = "phase"});
}

WallActor::~WallActor() = default;

vtkActor* WallActor::actor() const {
    return actor_;
}

void WallActor::setWall(const ViewModel& viewModel) {
    const auto wall = toPolyData(viewModel.wall());
    const vtkNew<vtkFloatArray> normals;
    normals->SetNumberOfComponents(3);
    for (const Vec3& normal : viewModel.normals())
        normals->InsertNextTuple(normal.data());
    wall->GetPointData()->SetNormals(normals);
    shades_ = vtkSmartPointer<vtkFloatArray>::New();
    shades_->SetName("shade");
    shades_->SetNumberOfComponents(3);
    shades_->SetNumberOfTuples(viewModel.wall().vertexCount());
    wall->GetPointData()->AddArray(shades_);
    actor_->GetMapper()->SetInputDataObject(wall);
}

void WallActor::setScale(const Field& field) {
    const ColourScale scale(field, settings_);
    // A cyclic field wraps at its own ends, whatever range is shown.
    axis_ = field.cyclic ? Axis{field.low, field.high} : scale.axis;
    const vtkNew<vtkImageData> palette;
    palette->SetDimensions(paletteLevels, 1, 1);
    palette->AllocateScalars(VTK_UNSIGNED_CHAR, 3);
    for (int level = 0; level < paletteLevels; ++level) {
        const QColor colour = scale.colourAt((level + 0.5) / paletteLevels);
        palette->GetPointData()->GetScalars()->SetTuple3(level, colour.red(), colour.green(),
                                                         colour.blue());
    }
    actor_->GetProperty()->GetTexture("palette")->SetInputData(palette);
    vtkUniforms& uniforms = *actor_->GetShaderProperty()->GetFragmentCustomUniforms();
    uniforms.SetUniformi("cyclic", field.cyclic ? 1 : 0);
    uniforms.SetUniformf("shareOffset", static_cast<float>(scale.axis.shareOf(axis_.low)));
    uniforms.SetUniformf("shareScale", static_cast<float>((axis_.high - axis_.low) /
                                                          (scale.axis.high - scale.axis.low)));
    uniforms.SetUniformf(
        "thresholdShare",
        static_cast<float>(scale.threshold ? scale.axis.shareOf(*scale.threshold) : -1e9));
    uniforms.SetUniformf("bandShare", static_cast<float>(scale.bandShare));
}

void WallActor::show(const std::shared_ptr<const Colouring>& colouring,
                     const ScaleSettings& settings, double timeS) {
    const auto frame = colouring->frameAt(timeS);
    const bool rescaled = colouring != colouring_ || settings != settings_;
    if (!rescaled && frame == frame_)
        return;
    if (!colouring_ || colouring_->viewModel() != colouring->viewModel())
        setWall(*colouring->viewModel());
    colouring_ = colouring;
    settings_ = settings;
    frame_ = frame;
    if (rescaled && colouring->field() != nullptr)
        setScale(*colouring->field());
    colouring->shade(frame, axis_, std::span(shades_->GetPointer(0), shades_->GetNumberOfValues()));
    shades_->Modified();
    ++recolourings_;
}

} // namespace atrialab
