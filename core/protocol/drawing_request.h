#pragma once

#include <string>
#include <vector>

namespace atrialab {

/// What `atrialab-cli` asks `atrialab --draw` for. The first links LibTorch, and so cannot link
/// the Qt that draws.
struct DrawingRequest {
    struct Panel {
        std::string map;
        std::string layer;
    };

    /// In place of a study: a pack to print for one rater, or a key and answers to report on.
    struct Rating {
        std::string pack;
        std::string rater;
        std::string key;
        std::vector<std::string> answers;
        std::string notSure;
        std::string ties;
    };

    std::string study;
    std::string output; ///< Its extension picks a picture, an animation or a report.
    std::vector<Panel> panels;
    std::string recording;      ///< By default each map's own, or the first.
    std::string view;           ///< A standard view's name; empty for the side with most to see.
    std::vector<double> camera; ///< The window's own viewpoint, in place of `view`.
    std::vector<double> timeS;  ///< Empty for the map's middle; an animation starts here.
    double seconds = 1;         ///< Of the map, in an animation.
    double speed = 0.1;
    int width = 1600;
    int height = 900;
    double lowVoltageMv = 0.5;
    double isochroneMs = 0;
    bool hideElectrodes = false;
    bool hideDetector = false;
    bool trails = false;
    std::vector<std::string> annotators; ///< Whose tracks to draw.
    Rating rating;

    /// How layers are derived and coloured, and what else is drawn on the wall.
    struct Look {
        std::string referenceChannel;
        std::vector<double> referencePlace;
        std::vector<double> windowMs;
        std::string before;
        std::vector<std::string>
            scales; ///< Each as "LAYER,LOW,HIGH,THRESHOLD,PALETTE", with blanks for defaults.
        std::vector<std::string>
            marks;               ///< Of "regions", "points", "lesions", "labels" and "names".
        std::string lesionValue; ///< What ablation tags are coloured by.
        bool white = false;
    };
    Look look;

    /// In place of a picture, unless `kind` is empty. `study` may then be a folder of studies.
    struct Plot {
        std::string kind;
        std::string x; ///< The measures on the axes.
        std::string y;
        std::vector<std::string> groups; ///< Each patient's.
        std::vector<std::string> filters;
        int driver = 1; ///< By rank.
    };
    Plot plot;
};

std::string toJson(const DrawingRequest& request);
DrawingRequest parseDrawingRequest(const std::string& json);

} // namespace atrialab
