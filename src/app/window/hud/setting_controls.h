#pragma once

#include <initializer_list>

#include "app/window/session.h"

// Controls made from the table of settings: none is listed by hand.
namespace penumbra::hud {

// The control that suits the setting's kind and range, with its tooltip. A right click restores the default.
void settingControl(const Setting& setting, Session& session);

// The controls of these groups that apply just now: the everyday ones, or the advanced ones in their fold.
void everydaySettings(std::initializer_list<SettingGroup> groups, Session& session);
void advancedSettings(std::initializer_list<SettingGroup> groups, Session& session);

// The same for every group that belongs to one side, each under its heading.
void shadowSettings(Session& session);

}  // namespace penumbra::hud
